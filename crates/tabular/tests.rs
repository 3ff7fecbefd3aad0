use std::io::Read;

use rand::{RngExt, SeedableRng, rngs::StdRng};

use super::{people::*, *};

const PEOPLE: Layout = Layout {
    columns: &[FULL_NAME, FIRST_NAME, MIDDLE_NAME, LAST_NAME, DATE_OF_BIRTH],
    needs: NAMED,
};
const CLEAN: &str = "full_name,date_of_birth\nJosé Müller,1980-02-01\n\"Roe, Ann\",\n";

/// Each row as `name|date`, or its fault.
fn read(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let shown = |row: Row| {
        let born = row.get(DATE_OF_BIRTH).unwrap_or_default();
        Ok(format!("{}|{born}", name_in(&row)?))
    };
    match Table::open(bytes.as_ref(), &PEOPLE) {
        Ok(table) => table
            .map(|row| {
                row.and_then(shown)
                    .unwrap_or_else(|fault| fault.to_string())
            })
            .collect(),
        Err(fault) => vec![fault.to_string()],
    }
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let marked = format!("\u{FEFF}{CLEAN}");
    let mut files = vec![
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned(),
    ];
    let texts = [
        CLEAN,
        &marked,
        &CLEAN.replace('\n', "\r"),
        &format!("{}\x1A", CLEAN.replace('\n', "\r\n")),
        "Full Name;DOB\nJosé Müller;1980-02-01\nRoe, Ann;",
        "sep=;\nNAME;Date of birth (optional)\nJosé Müller;1980-02-01\nRoe, Ann\n",
        "dateOfBirth\tfullName\n=\"1980-02-01\"\tJosé\u{A0}Müller\nNULL\tRoe, Ann\n",
        "Customers, May\n\n,,\n name , dob ,\n\n José  Müller , 1980-02-01 ,\n,,\n \"Roe, Ann\" ,,,\n",
        "name,dob\nJosé Müller,1980-02-01\n\u{FEFF}name,dob\n\"Roe,\nAnn\",\n",
        "Client's Name,Customer DOB\n<b>Jos&eacute;</b>&nbsp;M&#252;ller,1980-02-01\n\"Roe, Ann\",\n",
        "Surname,Given names,Born\nMüller,José,1980-02-01\n\"Roe, Ann\",,\n",
        "Name,Surname,Born\nJosé,Müller,1980-02-01\n\"Roe, Ann\",Roe,\n",
    ];
    files.extend(texts.map(|text| text.as_bytes().to_vec()));
    for file in files {
        let shown = String::from_utf8_lossy(&file);
        assert_eq!(
            read(&file),
            ["José Müller|1980-02-01", "Roe, Ann|"],
            "{shown}"
        );
    }
    assert_eq!(read("name\nRoe, Ann\n"), ["Roe, Ann|"]);
}

#[test]
fn a_faulty_row_names_its_line_and_costs_no_other_row() {
    let mut file = b"Title\n\nname,dob\n\"Open,1980\n\"Ann Roe\",\nRoe, Ann,1980\n,1980\n".to_vec();
    file.extend(encoding_rs::WINDOWS_1251.encode("Иван Петров,\n").0.iter());
    file.extend(b"???? ???,\nBo Li,\n\x1B[32mCy Roe\x1B[0m,\n\"Cut, sho");
    let expected = [
        "Line 4: A quotation mark",
        "Ann Roe|",
        "Line 6: This row has 3 cells",
        "Line 7: The name is missing",
        "Line 8: This text is damaged",
        "Line 9: The name “???? ???” has no letters",
        "Bo Li|",
        "Line 11: This row holds a terminal's colour codes",
        "Line 12: A quotation mark",
    ];
    let rows = read(file);
    assert_eq!(rows.len(), expected.len(), "{rows:?}");
    for (row, start) in rows.iter().zip(expected) {
        assert!(row.starts_with(start), "{row}");
    }
}

#[test]
fn what_is_no_table_says_what_it_is() {
    let files: [(&[u8], &str); 6] = [
        (b"PK\x03\x04rest", "workbook"),
        (b"\xD0\xCF\x11\xE0rest", "Excel"),
        (b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\x01\0", "binary"),
        (b" \n\n", "empty"),
        (b"Ann Roe,1980\n", "full_name, or first_name and last_name"),
        (b"name,Name\na,b\n", "Two columns"),
    ];
    for (file, cause) in files {
        let said = read(file).concat();
        assert!(said.contains(cause), "{said}");
    }
}

#[test]
fn an_endless_file_is_read_only_as_far_as_asked() {
    let opening = format!("name\n{}", "Ann Roe\n".repeat(60));
    let endless = opening.as_bytes().chain(std::io::repeat(b'x'));
    let rows: Vec<_> = Table::open(endless, &PEOPLE).unwrap().collect();
    assert_eq!(rows.len(), 61);
    let fault = rows[60].as_ref().err().unwrap().to_string();
    assert!(fault.starts_with("Line 62: This line is longer"), "{fault}");
}

#[test]
fn whatever_a_csv_writer_writes_reads_back() {
    let mut rng = StdRng::seed_from_u64(7);
    let letters: Vec<char> = "ab ,;\t\"\né王😀".chars().collect();
    for round in 0..12 {
        let mut cell = || -> String {
            let inner =
                (0..rng.random_range(0..12)).map(|_| letters[rng.random_range(0..letters.len())]);
            format!("<{}>", inner.collect::<String>())
        };
        // Long enough for characters and line ends to straddle the reader's chunks.
        let rows: Vec<_> = (0..2500).map(|_| vec![cell(), cell(), cell()]).collect();
        let mut writer = csv::WriterBuilder::new()
            .delimiter(b",;\t"[round % 3])
            .terminator(csv::Terminator::CRLF)
            .from_writer(Vec::new());
        writer.write_record(["a", "b", "c"]).unwrap();
        rows.iter()
            .for_each(|row| writer.write_record(row).unwrap());
        let mut bytes = writer.into_inner().unwrap();
        if round % 2 == 0 {
            bytes = utf16(std::str::from_utf8(&bytes).unwrap(), u16::to_le_bytes);
        }
        let mut records = Records::open(&bytes[..]).unwrap();
        records.start_at(|cells| (cells == ["a", "b", "c"]).then_some(()));
        let mut line = 2;
        let records: Vec<_> = records.skip(1).map(Result::unwrap).collect();
        assert_eq!(records.len(), rows.len());
        for (record, row) in records.iter().zip(&rows) {
            assert_eq!((record.line, &record.cells), (line, row));
            line += 1 + row.concat().matches('\n').count() as u64;
        }
    }
}

#[test]
fn noise_gives_at_most_one_result_a_line() {
    let mut rng = StdRng::seed_from_u64(8);
    let bytes = b"a1,;\"\"\n\r =\xE9\xC3\xFF\x1A";
    for _ in 0..500 {
        let noise: Vec<u8> = (0..80)
            .map(|_| bytes[rng.random_range(0..bytes.len())])
            .collect();
        let lines = noise.split(|byte| b"\r\n".contains(byte)).count();
        assert!(read([b"name,dob\n", &noise[..]].concat()).len() <= lines);
    }
}

#[test]
fn korean_that_decodes_to_western_marks_is_still_damaged() {
    let file = encoding_rs::EUC_KR.encode("name\n울뺌껴\n").0;
    assert!(read(&*file)[0].starts_with("Line 2: This text is damaged"));
}

#[test]
fn a_row_wider_than_a_spreadsheet_is_refused_alone() {
    let (widest, wider) = (",".repeat(16_383), ",".repeat(16_384));
    assert_eq!(
        read(format!("name,dob\nAnn{widest}\nBo{wider}\nCy\n")),
        ["Ann|", "Line 3: This row has more than 16384 cells.", "Cy|"]
    );
}
