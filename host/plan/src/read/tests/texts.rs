use super::*;

const SHEET: &str = "name,x,y,demand\nDépôt,0,0,0\nBäckerei Müller,3,4,1\n";

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    let marked = format!("\u{feff}{SHEET}");
    let files = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(SHEET, u16::to_le_bytes),
        utf16(SHEET, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(SHEET).0.into_owned(),
        SHEET.replace('\n', "\r\n").into_bytes(),
        SHEET.replace('\n', "\r").into_bytes(),
        format!("{SHEET}\u{1a}").into_bytes(),
    ];
    for bytes in files {
        assert_eq!(text(bytes).unwrap().content, SHEET);
    }
}

#[test]
fn a_code_page_is_guessed_aloud_and_can_be_given() {
    let russian = "name,x,y,demand\nСклад,0,0,0\nПекарня на углу,3,4,1\n";
    let bytes = encoding_rs::WINDOWS_1251.encode(russian).0.into_owned();
    let instance = sheet(&bytes).unwrap();
    assert_eq!(instance.problem().stop_names, ["Склад", "Пекарня на углу"]);
    assert_warns(&instance, "read as windows-1251");
    let given =
        Text::decode(String::new(), b"\xa3\xf3d\x9f".to_vec(), Some(encoding_rs::WINDOWS_1250)).unwrap();
    assert_eq!((given.content.as_str(), given.guessed_encoding), ("Łódź", None));
}

#[test]
fn one_damaged_byte_does_not_garble_the_other_names() {
    let instance = sheet([SHEET.as_bytes(), b"Caf\xe9,1,1,1"].concat()).unwrap();
    assert_eq!(instance.problem().stop_names, ["Dépôt", "Bäckerei Müller", "Caf\u{fffd}"]);
    assert_warns(&instance, "not valid Unicode");
}

#[test]
fn what_is_no_text_is_called_by_its_name() {
    assert_refused(text(b"\x1f\x8b\x08"), "gzip");
    assert_refused(text(b"a program's code with one \0 in it"), "not a text file");
    assert_refused(text(b"\xff\xfea\0\n\0b"), "line 2: the text is not valid UTF-16LE");
    assert_refused(text(" \n\n"), "the file is empty");
}

#[test]
fn messages_pass_no_control_codes_to_the_terminal() {
    let message = format!("{:#}", sheet("name,x,y,demand\na,\u{1b}[2J,0,0").unwrap_err());
    assert!(message.contains("[2J") && !message.contains('\u{1b}'), "{message}");
}
