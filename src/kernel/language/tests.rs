use std::collections::{BTreeMap, BTreeSet};
use std::{fs, path::Path};

use fluent_syntax::{ast::Entry, parser::parse};

use super::{Languages, Wording, any_of, catalogues::BUILT_IN, long_date};

/// The words that follow each `mark` in `text`.
fn words_after<'a>(text: &'a str, mark: &'a str) -> impl Iterator<Item = &'a str> {
    let ends = |sign: char| !sign.is_alphanumeric() && !"-_".contains(sign);
    let rests = text.split(mark).skip(1);
    rests.filter_map(move |rest| rest.trim_start_matches([' ', '\n', '"']).split(ends).next())
}

/// Each message's id, with its variables. A translation may also choose by the document or the month, for its grammar.
fn outline(source: &str) -> BTreeMap<String, BTreeSet<String>> {
    let mut outline = BTreeMap::new();
    for entry in parse(source).unwrap().body {
        let Entry::Message(message) = entry else {
            continue;
        };
        let value = format!("{:?}", message.value);
        let variables = words_after(&value, "VariableReference { id: Identifier { name:");
        let variables = variables.filter(|name| !["document", "month"].contains(name));
        let kept = BTreeSet::from_iter(variables.map(str::to_owned));
        assert!(
            outline.insert(message.id.name.into(), kept).is_none(),
            "{} twice",
            message.id.name
        );
    }
    outline
}

#[test]
fn every_catalogue_has_the_messages_and_the_variables_of_the_english() {
    let (_, english, countries) = BUILT_IN[0];
    for (tag, own, own_countries) in BUILT_IN {
        let (own, english) = (outline(own), outline(english));
        for (id, variables) in &english {
            assert_eq!(own.get(id), Some(variables), "{tag}: {id}");
        }
        assert_eq!(own.len(), english.len(), "{tag}");
        assert_eq!(outline(own_countries), outline(countries), "{tag}");
    }
    assert!(outline(english)["mail-code"].contains("merchant"));
}

fn sources(folder: &Path, into: &mut String) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        match path.is_dir() {
            true => sources(&path, into),
            false if path.ends_with("language/tests.rs") => {}
            false => *into += &fs::read_to_string(path).unwrap_or_default(),
        }
    }
}

#[test]
fn the_code_says_every_message_and_no_other() {
    let mut code = String::new();
    for folder in ["src", "app/src", "server/src"] {
        sources(
            &Path::new(env!("CARGO_MANIFEST_DIR")).join(folder),
            &mut code,
        );
    }
    let (english, said) = (
        BUILT_IN[0].1,
        BTreeSet::from_iter(words_after(&code, "say!(")),
    );
    let messages = outline(english);
    for id in &said {
        assert!(messages.contains_key(*id), "the catalogue lacks {id}");
    }
    let for_scripts =
        Vec::from_iter(words_after(&code, "script_words(").filter(|prefix| prefix.ends_with('-')));
    for id in messages.keys() {
        let is_used = said.contains(&**id)
            || english.contains(&format!("{{ {id} }}"))
            || for_scripts.iter().any(|prefix| id.starts_with(prefix));
        assert!(is_used, "nothing says {id}");
    }
}

#[test]
fn a_language_is_found_by_its_tag_or_a_browsers_list() {
    let found = |wanted| {
        Languages::built_in()
            .or_english(Some(wanted))
            .tag()
            .to_owned()
    };
    for (wanted, tag) in [
        ("es", "es"),
        ("ES-mx", "es"),
        ("pt_BR", "pt"),
        ("de-CH, fr;q=0.8, en;q=0.5", "fr"),
        ("tlh", "en"),
        ("*", "en"),
        ("<script>", "en"),
        ("", "en"),
    ] {
        assert_eq!(found(wanted), tag, "{wanted}");
    }
}

#[test]
fn a_scope_changes_the_language_and_ends() {
    let day = "2026-03-04".parse().unwrap();
    let spanish = Languages::built_in().or_english(Some("es"));
    assert_eq!(spanish.during(|| long_date(day)), "4 de marzo de 2026");
    assert_eq!(long_date(day), "4 March 2026");
    assert_eq!(any_of(["a", "b", "c"].map(String::from)), "a, b or c");
}

#[test]
fn an_operators_file_adds_a_language_or_changes_one() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name, text: &str| fs::write(folder.path().join(name), text).unwrap();
    write(
        "de.ftl",
        "\u{feff}continue = Weiter\r\nfooter = { $nobody }\r\n",
    );
    write("es.ftl", "continue = Dale");
    write("he.ftl", "language-name = עברית");
    write("notes.txt", "{");
    let languages = Languages::with_folder(folder.path()).unwrap();
    let [german, spanish, hebrew] = ["de-AT", "es", "he"].map(|tag| languages.find(tag).unwrap());

    let words = || {
        [
            say!("continue"),
            say!("cancel"),
            say!("footer", operator = "Us"),
        ]
    };
    assert_eq!(
        german.during(words),
        ["Weiter", "Cancel", "Identity checks by Us"]
    );
    assert_eq!(spanish.during(words)[..2], ["Dale", "Cancelar"]);
    assert_eq!((german.name(), german.direction()), ("de".into(), "ltr"));
    assert_eq!(hebrew.direction(), "rtl");

    write("it.ftl", "close = Chiudi\ncontinue Avanti\n");
    let refusal = Languages::with_folder(folder.path()).err().unwrap();
    assert!(
        refusal.contains("it.ftl has a fault in line 2"),
        "{refusal}"
    );
}

#[test]
fn a_wording_falls_back_on_its_kin_then_on_english_then_on_any() {
    let wording = |json| serde_json::from_str::<Wording>(json).unwrap();
    let several = wording(r#"{"de": "Hallo", "en-GB": "Hello", "pt-BR": "Oi"}"#);
    assert_eq!(
        ["pt", "de-AT", "fr"].map(|tag| several.text_in(tag)),
        ["Oi", "Hallo", "Hello"]
    );
    assert_eq!(wording(r#"{"es": "Hola"}"#).text_in("fr"), "Hola");
    assert_eq!(wording(r#""Hi""#).text_in("fr"), "Hi");
}
