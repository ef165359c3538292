//! What can be wrong with a file before its content is understood.

#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error("found {found}: write numbers with a decimal point and without commas")]
    DecimalComma { found: String },
    #[error("the demand {found} is negative: a pickup needs a column or a section of its own")]
    NegativeDemand { found: String },
    #[error("{folder} holds no .vrp or .csv file")]
    NoInstances { folder: String },
    #[error("it is a folder, not a file")]
    Folder,
    #[error("this is not a text file in UTF-8, UTF-16 or a code page")]
    NotText,
    #[error("the file is empty")]
    Empty,
    #[error("this is compressed with gzip: unpack it first")]
    Gzip,
    #[error("this is UTF-32: save it as UTF-8")]
    Utf32,
    #[error("the text is not valid {encoding}: {hint}")]
    Malformed { encoding: &'static str, hint: &'static str },
    #[error("{error}. If it has a password, save it without one")]
    Unopened { error: String },
    #[error("the workbook is empty")]
    EmptyWorkbook,
    #[error(
        "it is a zip archive, but no .xlsx or .ods file that can be read: unpack it, or save it as .xlsx"
    )]
    OtherArchive,
    #[error("it has no sheets: save it as .xlsx, .ods or CSV")]
    NoSheets,
    #[error("it unpacks to more than the limit of {mebibytes} MiB")]
    UnpacksTooFar { mebibytes: u64 },
    #[error("its cells are out of order")]
    CellsOutOfOrder,
    #[error("it has more than the limit of {limit} cells: save the sheet as CSV")]
    TooManyCells { limit: u64 },
    #[error("its cells hold more than the limit of {mebibytes} MiB of text")]
    TooMuchText { mebibytes: u64 },
    #[error("it is damaged or cut short")]
    Damaged,
    #[error("only one of the files can come from standard input")]
    StandardInputTwice,
    #[error("it is larger than the limit of 2 GiB")]
    TooLarge,
}
