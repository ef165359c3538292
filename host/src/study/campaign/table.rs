//! One unit's rows as a Parquet file.

use std::collections::HashMap;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use parquet::basic::{Compression, Encoding};
use parquet::column::reader::ColumnReader;
use parquet::data_type::{BoolType, ByteArray, ByteArrayType, DataType, DoubleType, Int32Type, Int64Type};
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::reader::{FileReader, RowGroupReader, SerializedFileReader};
use parquet::file::writer::{SerializedFileWriter, SerializedRowGroupWriter};
use parquet::schema::parser::parse_message_type;
use serde::{Deserialize, Serialize};

use super::{Manifest, Unit};
use crate::study::starts::Heuristic;

const SCHEMA: &str = "message descents {
    required binary instance (STRING);
    required binary variant (STRING);
    required int32 start;
    required binary heuristic (STRING);
    required boolean repeated_start;
    required int64 cost;
    required int64 moves;
    required int64 work;
    required double seconds;
}";
const ORIGIN_KEY: &str = "gls.origin";
const BEST_KEY: &str = "gls.best";
const CHECKSUM_KEY: &str = "gls.checksum";
const CHECKSUM_PREFIX: &str = "crc32:";
const CHECKSUM_DIGITS: usize = 8;

/// One descent.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Row {
    /// A position in the manifest's list.
    pub variant: u32,
    pub start: u32,
    /// The start equals an earlier one, because its heuristic found no new one.
    pub repeated_start: bool,
    /// In the instance's units times its `cost_scale`.
    pub cost: u64,
    pub moves: u64,
    pub work: u64,
    pub seconds: f64,
}

/// Ordered by cost and then by routes, so that the best of a campaign does not depend on who came first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Best {
    pub cost: u64,
    pub routes: Vec<Vec<u32>>,
}

/// What a unit's file holds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    /// In a file, ascending by variant and then by start.
    pub rows: Vec<Row>,
    /// The best solution that these descents reached.
    pub best: Option<Best>,
}

impl Table {
    /// Adds the rows that this table lacks, and sorts.
    pub(super) fn merge(&mut self, other: Self) {
        self.rows.extend(other.rows);
        self.rows.sort_by_key(|row| (row.variant, row.start));
        self.rows.dedup_by_key(|row| (row.variant, row.start));
        self.best = self.best.take().into_iter().chain(other.best).min();
    }
}

/// Writes and reads the files of one campaign.
#[derive(Debug)]
pub(super) struct Codec {
    names: Vec<ByteArray>,
    positions: HashMap<Vec<u8>, u32>,
}

impl Codec {
    pub fn new(manifest: &Manifest) -> Self {
        let names = || manifest.variants.iter().map(|variant| variant.to_string().into_bytes());
        Self { names: names().map(ByteArray::from).collect(), positions: names().zip(0..).collect() }
    }

    pub fn encode(&self, manifest: &Manifest, unit: &Unit, table: &Table) -> Result<Vec<u8>> {
        let rows = || table.rows.iter();
        let instance = ByteArray::from(manifest.instances[unit.instance].name.as_str());
        let heuristics = Heuristic::ALL.map(|heuristic| ByteArray::from(heuristic.name()));

        let schema = Arc::new(parse_message_type(SCHEMA)?);
        let properties = Arc::new(properties(origin(manifest, unit), serde_json::to_string(&table.best)?));
        let mut file = SerializedFileWriter::new(Vec::new(), schema, properties)?;
        let mut group = file.next_row_group()?;
        write::<ByteArrayType>(&mut group, rows().map(|_| instance.clone()))?;
        write::<ByteArrayType>(&mut group, rows().map(|row| self.names[row.variant as usize].clone()))?;
        write::<Int32Type>(&mut group, rows().map(|row| row.start as i32))?;
        write::<ByteArrayType>(
            &mut group,
            rows().map(|row| heuristics[Heuristic::of_start(row.start.into()) as usize].clone()),
        )?;
        write::<BoolType>(&mut group, rows().map(|row| row.repeated_start))?;
        write::<Int64Type>(&mut group, rows().map(|row| row.cost as i64))?;
        write::<Int64Type>(&mut group, rows().map(|row| row.moves as i64))?;
        write::<Int64Type>(&mut group, rows().map(|row| row.work as i64))?;
        write::<DoubleType>(&mut group, rows().map(|row| row.seconds))?;
        group.close()?;

        let mut bytes = file.into_inner()?;
        let (at, digits) = checksum(&bytes)?;
        bytes[at..][..CHECKSUM_DIGITS].copy_from_slice(digits.as_bytes());
        Ok(bytes)
    }

    pub fn decode(&self, manifest: &Manifest, unit: &Unit, bytes: Vec<u8>) -> Result<Table> {
        // First of all, so that the Parquet reader never meets damaged bytes.
        let (at, digits) = checksum(&bytes)?;
        ensure!(bytes[at..].starts_with(digits.as_bytes()), "its checksum does not match");

        let file = SerializedFileReader::new(bytes::Bytes::from(bytes))?;
        let pairs = file.metadata().file_metadata().key_value_metadata();
        let value = |key| pairs?.iter().find(|pair| pair.key == key)?.value.as_deref();
        ensure!(
            value(ORIGIN_KEY) == Some(&origin(manifest, unit)),
            "it is from another campaign or instance"
        );
        let best = serde_json::from_str(value(BEST_KEY).context("it has no best solution")?)?;
        ensure!(file.num_row_groups() == 1, "it does not have one row group");
        let rows = self.read_rows(&*file.get_row_group(0)?)?;
        ensure!(rows.iter().all(|row| unit.holds(row.variant, row.start)), "it has rows of another file");
        ensure!(rows.is_sorted_by(|a, b| (a.variant, a.start) < (b.variant, b.start)), "it is not in order");
        Ok(Table { rows, best })
    }

    fn read_rows(&self, group: &dyn RowGroupReader) -> Result<Vec<Row>> {
        let mut rows = vec![Row::default(); usize::try_from(group.metadata().num_rows())?];
        let mut last = (ByteArray::from(""), u32::MAX);
        read::<ByteArrayType>(group, "variant", &mut rows, |row, name| {
            if name.data() != last.0.data() {
                let position = self.positions.get(name.data()).copied().unwrap_or(u32::MAX);
                last = (name, position);
            }
            row.variant = last.1;
        })?;
        read::<Int32Type>(group, "start", &mut rows, |row, start| row.start = start as u32)?;
        read::<BoolType>(group, "repeated_start", &mut rows, |row, repeated| row.repeated_start = repeated)?;
        read::<Int64Type>(group, "cost", &mut rows, |row, cost| row.cost = cost as u64)?;
        read::<Int64Type>(group, "moves", &mut rows, |row, moves| row.moves = moves as u64)?;
        read::<Int64Type>(group, "work", &mut rows, |row, work| row.work = work as u64)?;
        read::<DoubleType>(group, "seconds", &mut rows, |row, seconds| row.seconds = seconds)?;
        Ok(rows)
    }
}

/// All that a row depends on, beside its variant and start.
fn origin(manifest: &Manifest, unit: &Unit) -> String {
    let (settings, entry) = (&manifest.settings, &manifest.instances[unit.instance]);
    let timing = if manifest.timing.is_wall() { "" } else { " timing=cpu" };
    format!(
        "seed={} engine={} instance={}{timing}",
        settings.seed,
        settings.engine.name(),
        entry.content_hash
    )
}

fn properties(origin: String, best: String) -> WriterProperties {
    let blank = format!("{CHECKSUM_PREFIX}{}", "0".repeat(CHECKSUM_DIGITS));
    let pairs = [(ORIGIN_KEY, origin), (BEST_KEY, best), (CHECKSUM_KEY, blank)];
    let mut builder = WriterProperties::builder()
        .set_created_by(format!("gls-host version {}", env!("CARGO_PKG_VERSION")))
        .set_compression(Compression::SNAPPY)
        .set_statistics_enabled(EnabledStatistics::Chunk)
        .set_offset_index_disabled(true)
        .set_key_value_metadata(Some(pairs.map(|(key, value)| KeyValue::new(key.to_owned(), value)).into()))
        .set_column_dictionary_enabled("seconds".into(), false);
    for column in ["cost", "moves", "work"] {
        builder = builder
            .set_column_dictionary_enabled(column.into(), false)
            .set_column_encoding(column.into(), Encoding::DELTA_BINARY_PACKED);
    }
    builder.build()
}

/// Where a file's checksum stands, and what it should be: the CRC of all the other bytes. Parquet's own
/// checksums would leave out the footer.
fn checksum(bytes: &[u8]) -> Result<(usize, String)> {
    let prefix = CHECKSUM_PREFIX.as_bytes();
    let found = bytes.windows(prefix.len() + CHECKSUM_DIGITS).rposition(|window| window.starts_with(prefix));
    let at = found.context("it is cut short or overwritten")? + prefix.len();
    let mut crc = crc32fast::Hasher::new();
    crc.update(&bytes[..at]);
    crc.update(&bytes[at + CHECKSUM_DIGITS..]);
    Ok((at, format!("{:08x}", crc.finalize())))
}

fn write<T: DataType>(
    group: &mut SerializedRowGroupWriter<'_, Vec<u8>>,
    values: impl Iterator<Item = T::T>,
) -> Result<()> {
    let mut column = group.next_column()?.context("the schema has too few columns")?;
    column.typed::<T>().write_batch(&values.collect::<Vec<_>>(), None, None)?;
    Ok(column.close()?)
}

fn read<T: DataType>(
    group: &dyn RowGroupReader,
    name: &str,
    rows: &mut [Row],
    mut set: impl FnMut(&mut Row, T::T),
) -> Result<()> {
    let absent = || format!("it lacks the column `{name}`");
    let mut columns = group.metadata().columns().iter();
    let index = columns.position(|column| column.column_descr().name() == name).with_context(absent)?;
    let column: ColumnReader = group.get_column_reader(index)?;
    let mut values = Vec::with_capacity(rows.len());
    T::get_column_reader(column).with_context(absent)?.read_records(rows.len(), None, None, &mut values)?;
    ensure!(values.len() == rows.len(), "its column `{name}` is too short");
    rows.iter_mut().zip(values).for_each(|(row, value)| set(row, value));
    Ok(())
}

#[cfg(test)]
mod tests {
    use gls_core::Variant;

    use super::*;
    use crate::study::campaign::{InstanceEntry, Settings, Timing};
    use crate::study::engine::EngineChoice;
    use gls_plan::Instance;

    fn sample() -> (Manifest, Unit, Table) {
        let mut manifest = Manifest::new(Settings { seed: 1, engine: EngineChoice::Fast, rounding: None });
        manifest.timing = Timing::Cpu;
        let instance = Instance::from_points("crc32:12345678", vec![[0.0; 2]; 3], vec![0, 1, 1], 2).unwrap();
        manifest.add_instance(InstanceEntry::new(&instance, "set")).unwrap();
        manifest.add_variants(&Variant::of_paper().take(3).collect::<Vec<_>>());
        let rows = (0..6).map(|i| Row {
            variant: i / 2,
            start: 16 + i % 2,
            repeated_start: i % 2 == 1,
            cost: (1 << 40) + u64::from(i),
            moves: u64::from(i * i),
            work: u64::from(1000 - i),
            seconds: f64::from(i) / 7.0,
        });
        let best = Some(Best { cost: 1 << 40, routes: vec![vec![2, 1]] });
        (manifest, Unit { instance: 0, variants: 0..3, starts: 16..18 }, Table { rows: rows.collect(), best })
    }

    #[test]
    fn a_table_comes_back_unchanged_and_any_damage_shows() {
        let (manifest, unit, table) = sample();
        let codec = Codec::new(&manifest);
        let bytes = codec.encode(&manifest, &unit, &table).unwrap();
        assert_eq!(codec.decode(&manifest, &unit, bytes.clone()).unwrap(), table);
        for at in 0..bytes.len() {
            let mut flipped = bytes.clone();
            flipped[at] ^= 1 << (at % 8);
            assert!(codec.decode(&manifest, &unit, flipped).is_err(), "flipped at {at}");
            assert!(codec.decode(&manifest, &unit, bytes[..at].to_vec()).is_err(), "cut at {at}");
        }
    }

    #[test]
    fn a_file_from_elsewhere_is_not_taken() {
        let (mut manifest, unit, table) = sample();
        let codec = Codec::new(&manifest);
        let bytes = codec.encode(&manifest, &unit, &table).unwrap();
        assert!(codec.decode(&manifest, &Unit { starts: 18..20, ..unit.clone() }, bytes.clone()).is_err());
        let by_wall_time = Manifest { timing: Timing::Wall, ..manifest.clone() };
        assert!(codec.decode(&by_wall_time, &unit, bytes.clone()).is_err());
        manifest.settings.seed = 2;
        assert!(codec.decode(&manifest, &unit, bytes).is_err());
    }
}
