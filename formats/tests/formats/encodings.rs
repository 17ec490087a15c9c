use kgroup_formats::{ReadOptions, parse, read};

use crate::{assert_all_read_as, file, file_with};

fn refusal(bytes: &[u8]) -> String {
    parse(bytes, &ReadOptions::default()).unwrap_err().to_string()
}

#[test]
fn a_code_page_is_assumed_with_a_notice_unless_it_is_named() {
    let assumed = file(b"K\xf6ln Oslo\n");
    assert_eq!(assumed.first().names(), ["Köln", "Oslo"]);
    assert!(assumed.notices()[0].contains("--encoding"));
    let named = file_with(
        b"\xe0 b\n",
        &ReadOptions { encoding: Some("CP1251".into()), ..ReadOptions::default() },
    );
    let declared = file(b"<?xml version='1.0' encoding='windows-1251'?><graphml><graph><node id='\xe0'/></graph></graphml>");
    for cyrillic in [named, declared] {
        assert_eq!(cyrillic.first().names()[0], "\u{430}");
        assert!(cyrillic.notices().is_empty());
    }
}

#[test]
fn names_that_look_the_same_are_one_node() {
    assert_all_read_as(
        "é x,b,c | é x-b é x-c",
        &["é x,b\ne\u{301}\u{a0}x,c\n", "é x,b\n\u{feff}é x\u{200b},c\n\x1a"],
    );
}

#[test]
fn what_is_not_text_is_refused() {
    assert!(refusal(b"\x1f\x8b\x08\0").contains("gzip"));
    assert!(refusal(b"a long line\nb\0 c\n").starts_with("line 2: a NUL byte"));
    assert!(refusal(b"\xff\xfea\0 \0b").contains("not valid UTF-16LE"));
    assert!(refusal(b"\xc3\xa9 a\n\xe9 b\n").starts_with("line 2: the text is not valid UTF-8"));
}

#[test]
fn a_path_adds_its_name_to_errors_and_never_decides_the_format() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("net.GML");
    assert!(
        read(&path, &ReadOptions::default())
            .unwrap_err()
            .to_string()
            .contains("net.GML: cannot be read")
    );
    std::fs::write(&path, "1 2\n").unwrap();
    let notices = ["read as an edge list, although the name ends in .gml"];
    assert_eq!(read(&path, &ReadOptions::default()).unwrap().notices(), notices);
}
