/* A part of what QEMU's mps2-an386 board has. `run` checks the much smaller budget. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 256K
  RAM   : ORIGIN = 0x20000000, LENGTH = 64K
}
