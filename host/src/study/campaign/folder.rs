//! The files of a campaign. Any number of processes may work in one folder at once.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use gls_core::Variant;
use gls_plan::files::{printable, write_atomically};

use super::table::Codec;
use super::{InstanceEntry, Manifest, Row, Settings, Table, Timing, Unit};

const MANIFEST: &str = "manifest.json";
const INSTANCES: &str = "instances";
const DESCENTS: &str = "descents";
const BEST: &str = "best";
pub(super) const LOCKS_FOLDER: &str = ".locks";
/// Enough that hundreds of shards seldom wait for each other.
const LOCKS: u32 = 64;

/// A unit's file that cannot be used.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{} is damaged: {reason}", path.display())]
pub struct Damage {
    pub path: PathBuf,
    pub reason: String,
}

#[derive(Debug)]
pub struct Folder {
    path: PathBuf,
    manifest: Manifest,
    codec: Codec,
}

impl Folder {
    pub fn exists(path: &Path) -> bool {
        path.join(MANIFEST).exists()
    }

    pub fn open(path: &Path) -> Result<Self> {
        let manifest = read_manifest(path)?
            .with_context(|| format!("{} is no campaign folder: it has no {MANIFEST}", path.display()))?;
        Ok(Self::with_manifest(path, manifest))
    }

    /// Begins a campaign, or adds to the one that is there. Stems and layouts are chosen here.
    pub fn extend(
        path: &Path,
        settings: &Settings,
        instances: &[InstanceEntry],
        variants: &[Variant],
        starts: u32,
    ) -> Result<Self> {
        fs::create_dir_all(path).with_context(|| format!("cannot create {}", path.display()))?;
        let _lock = lock(path, &path.join(MANIFEST));
        let folder = Self::preview(path, settings, instances, variants, starts)?;
        if read_manifest(path)?.as_ref() != Some(&folder.manifest) {
            write(&path.join(MANIFEST), serde_json::to_string_pretty(&folder.manifest)? + "\n")?;
        }
        Ok(folder)
    }

    /// What [`Self::extend`] would give, with nothing written.
    pub(super) fn preview(
        path: &Path,
        settings: &Settings,
        instances: &[InstanceEntry],
        variants: &[Variant],
        starts: u32,
    ) -> Result<Self> {
        // Looked for before the manifest, which a process that begins the campaign writes first.
        let taken = [INSTANCES, DESCENTS, BEST].into_iter().find(|name| path.join(name).exists());
        let mut manifest = match (read_manifest(path)?, taken) {
            (Some(manifest), _) => manifest,
            (None, None) => Manifest::new(settings.clone()),
            (None, Some(name)) => {
                bail!("{} holds `{name}` but no {MANIFEST}: choose another --out", path.display())
            }
        };
        let refusal = || format!("cannot add to the campaign in {} (choose another --out)", path.display());
        manifest.require_settings(settings, instances).with_context(refusal)?;
        if !manifest.timing.is_wall() && Timing::best().is_wall() {
            bail!("{}: its seconds are CPU time, which this system cannot measure", refusal());
        }
        for entry in instances {
            manifest.add_instance(entry.clone()).with_context(refusal)?;
        }
        manifest.add_variants(variants);
        manifest.starts = manifest.starts.max(starts);
        Ok(Self::with_manifest(path, manifest))
    }

    fn with_manifest(path: &Path, manifest: Manifest) -> Self {
        Self { path: path.to_owned(), codec: Codec::new(&manifest), manifest }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The command that runs all that the campaign lacks.
    pub fn finishing_command(&self) -> String {
        let path = printable(&self.path.to_string_lossy());
        let is_plain =
            path.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c)) && !path.starts_with('-');
        if is_plain {
            format!("gls-host run --out {path}")
        } else {
            format!("gls-host run --out='{}'", path.replace('\'', r"'\''"))
        }
    }

    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    /// The copy of an instance.
    pub fn instance_path(&self, instance: usize) -> PathBuf {
        self.instance_file(INSTANCES, instance, "vrp")
    }

    /// The copy of the solution that lay beside an instance. It exists only if there was one.
    pub fn best_known_path(&self, instance: usize) -> PathBuf {
        self.instance_file(INSTANCES, instance, "sol")
    }

    /// The best solution that the campaign found. It exists once the instance has rows.
    pub fn best_found_path(&self, instance: usize) -> PathBuf {
        self.instance_file(BEST, instance, "sol")
    }

    fn instance_file(&self, folder: &str, instance: usize, extension: &str) -> PathBuf {
        self.path.join(folder).join(format!("{}.{extension}", self.manifest.instances[instance].stem))
    }

    fn unit_path(&self, unit: &Unit) -> PathBuf {
        self.path.join(DESCENTS).join(&self.manifest.instances[unit.instance].stem).join(unit.file_name())
    }

    /// An instance's rows, a file at a time. No descent comes twice, and each variant's starts ascend. In an
    /// incomplete campaign any of them may be absent.
    pub fn rows(&self, instance: usize) -> impl Iterator<Item = Result<Vec<Row>, Damage>> + '_ {
        self.manifest.units(instance).map(|unit| {
            let mut rows = self.read_unit(&unit)?.rows;
            // Another process may have extended the campaign since the manifest was read.
            rows.retain(|row| row.start < self.manifest.starts);
            Ok(rows)
        })
    }

    /// Empty if the unit has no file yet.
    pub fn read_unit(&self, unit: &Unit) -> Result<Table, Damage> {
        let path = self.unit_path(unit);
        let table = match fs::read(&path) {
            Ok(bytes) => self.codec.decode(&self.manifest, unit, bytes),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Table::default()),
            Err(error) => Err(error.into()),
        };
        table.map_err(|error| Damage { path, reason: format!("{error:#}") })
    }

    /// Adds rows to a unit's file. Rows that it has already stay as they are, unless it is damaged.
    pub fn store_unit(&self, unit: &Unit, new: Table) -> Result<()> {
        let path = self.unit_path(unit);
        let _lock = lock(&self.path, &path);
        let mut table = self.read_unit(unit).unwrap_or_default();
        table.merge(new);
        write(&path, self.codec.encode(&self.manifest, unit, &table)?)
    }
}

fn read_manifest(folder: &Path) -> Result<Option<Manifest>> {
    let path = folder.join(MANIFEST);
    match fs::read(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error.into()),
        Ok(text) => Manifest::parse(&text).map(Some),
    }
    .with_context(|| format!("cannot read {}", path.display()))
}

/// Keeps other processes from changing a file between our reading and our writing it, until the result is
/// dropped. Some cluster file systems have no locks. Shards of one command never need them, as they write
/// different units and the same manifest, so we then go on without.
pub(super) fn lock(folder: &Path, file: &Path) -> Option<File> {
    let name = file.file_name()?.as_encoded_bytes();
    let locks = folder.join(LOCKS_FOLDER);
    fs::create_dir_all(&locks).ok()?;
    let path = locks.join((crc32fast::hash(name) % LOCKS).to_string());
    let file = File::options().create(true).append(true).open(path).ok()?;
    file.lock().ok().map(|()| file)
}

pub(super) fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    if let Some(parent) = path.parent() {
        fs::create_dir_all(parent).with_context(|| format!("cannot create {}", parent.display()))?;
    }
    Ok(write_atomically(path, content)?)
}
