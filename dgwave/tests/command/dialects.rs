//! The same case, however it was typed and saved.

use crate::support::{BASE, Folder, assert_has, resolve};

fn seismograms(bytes: impl AsRef<[u8]>) -> String {
    let folder = Folder::with_case(bytes);
    folder.traces(&["mesh.size=250"]);
    folder.read("output/case/seismograms.csv")
}

fn edited(edits: &[(&str, &str)]) -> String {
    edits.iter().fold(BASE.into(), |text: String, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    })
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let expected = seismograms(BASE);
    let text = format!(
        "# Modèle\n{}",
        edited(&[("0.002", "\"2000 µs\""), ("2500", "\"2.5 g/cm³\"")])
    );
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(bytes)
            .collect()
    };
    let forms: [Vec<u8>; 6] = [
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").replace(" = ", "\t=\t").into(),
    ];
    for (number, form) in forms.iter().enumerate() {
        assert!(seismograms(form) == expected, "form {number}");
    }
}

#[test]
fn spellings_change_nothing() {
    let expected = seismograms(BASE);
    let forms = [
        BASE.to_uppercase(),
        format!("Survey 12, line 3\n=================\n\n{BASE}"),
        edited(&[
            ("3200", "3.2D3"),
            ("1800", "1.8d+03"),
            ("2500", "2500."),
            ("0.3", ".3"),
            ("[3, -7]", "[3.d0, −7]"),
            ("order = 6", "order = 6.0\nskip_quiet = TRUE"),
        ]),
        edited(&[
            ("0.3", "0,3"),
            ("0.002", "0,002"),
            ("[120, 90]", "[120,0; 90,0]"),
            ("= 10 }", "= 10,0, delay = 0,12 }"),
            ("3200", "\"3,2 km/s\""),
        ]),
        edited(&[
            ("0.3", "'300 ms'"),
            ("order = 6", "order = '6'"),
            ("[120, 90]", "['0.12 km', '9000cm']"),
            ("3200", "'3.2 MM/US'"),
            ("= 10 }", "= '0.01 kHz' }"),
            ("[0, 1]", "[0, '1 N/m']"),
        ]),
        edited(&[
            ("[[source]]", "[source]"),
            ("[3, -7]", "[3,-7]"),
            ("type = \"isotropic\"\n", ""),
            ("vs = 1800", "vs = 1800\ntype = 'Isotropic'"),
            ("duration =", "duration\u{a0}="),
        ]),
    ];
    for form in forms {
        assert!(seismograms(&form) == expected, "{form}");
    }
}

#[test]
fn what_has_two_readings_is_explained() {
    let refusal = |edits| resolve(&edited(edits), &[]).err().unwrap().to_string();
    assert_has(
        &refusal(&[("2500", "2,500")]),
        &["case.toml:11:", "decimal comma", "2.500 or 2500"],
    );
    assert_has(
        &refusal(&[("2500", "'2,500 kg/m3'")]),
        &["material.0.density", "decimal comma"],
    );
    assert_has(
        &refusal(&[("[120, 90]", "[120,5, 90,5]")]),
        &["receiver.0.position", "comma for decimals"],
    );
    assert_has(&refusal(&[("\"A\"", "“A”")]), &["curly quotes"]);
    assert_has(
        &refusal(&[("vs = 1800", "vs = 1800\nVS = 1700")]),
        &["case.toml:14:", "twice"],
    );
    assert_has(
        &refusal(&[("duration = 0.3", "duration: 0.3")]),
        &["case.toml:1:", "key = value"],
    );
}
