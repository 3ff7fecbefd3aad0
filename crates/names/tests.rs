//! Every name here is made up.

use std::collections::HashSet;

use super::{compare, lexicon};

fn all_match(pairs: &[(&str, &str)]) {
    for (a, b) in pairs {
        let comparison = compare(a, b);
        assert!(comparison.is_match, "{a} / {b}: {comparison:?}");
    }
}

fn none_match(pairs: &[(&str, &str)]) {
    for (a, b) in pairs {
        let comparison = compare(a, b);
        assert!(!comparison.is_match, "{a} / {b}: {comparison:?}");
    }
}

#[test]
fn case_accents_and_punctuation_cost_nothing() {
    for written in [
        "ZOË D’ARVENNE",
        "zoe d'arvenne",
        "D'ARVENNE, Zoe",
        "Ｚｏｅ  Dar\u{200b}venne.",
    ] {
        assert_eq!(compare(written, "Zoe Darvenne").score, 100.0, "{written}");
    }
}

#[test]
fn words_may_move_or_be_left_out() {
    all_match(&[
        ("Quillfeather Orsolya", "Orsolya Quillfeather"),
        ("Teodor Quillfeather Ansel", "Ansel Teodor Quillfeather"),
        ("Ansel Quillfeather", "Ansel Teodor Quillfeather"),
        ("Ramiro Valdecuna", "VALDECUNA ORTIGAL, Ramiro Jose"),
        (
            "Dr. Ansel Quillfeather, PhD",
            "Brigadier General Ansel Quillfeather",
        ),
        ("Tamir bin Zayyal al-Harqani", "Tamir Zayyal Harqani"),
    ]);
}

#[test]
fn an_initial_stands_only_for_a_word_that_starts_with_it() {
    all_match(&[
        ("A. Quillfeather", "Ansel Quillfeather"),
        ("Ansel T. Quillfeather", "Ansel Teodor Quillfeather"),
    ]);
    none_match(&[
        ("B. Quillfeather", "Ansel Quillfeather"),
        ("Ansel R. Quillfeather", "Ansel Teodor Quillfeather"),
        ("A. Q.", "Ansel Quillfeather"),
    ]);
}

#[test]
fn words_may_be_joined_or_split() {
    all_match(&[
        ("Ansel Quill Feather", "Ansel Quillfeather"),
        ("AnselQuillfeather", "Ansel Quillfeather"),
        ("Anse lQuillfeather", "Ansel Quillfeather"),
        ("Abdulhakim Harqani", "'Abd al-Hakim Harqani"),
        ("Noureddine Harqani", "Nur al-Din Harqani"),
        ("Marit Vanderkolvik", "Marit van der Kolvik"),
    ]);
}

#[test]
fn slips_and_disguises_are_seen_through() {
    all_match(&[
        ("Nasel Quillfeather", "Ansel Quillfeather"),
        ("Ansel Wuillfeather", "Ansel Quillfeather"),
        ("Ansl Quilfeathr", "Ansel Quillfeather"),
        ("Ans3l Qu1llfeather", "Ansel Quillfeather"),
        ("Аnsеl Quillfеаthеr", "Ansel Quillfeather"),
        ("Ansel Quillfoathar", "Ansel Quillfeather"),
        ("Ansel Quirlfeamher", "Ansel Quillfeather"),
        ("Pak Xo Dal", "Pak Bo Dal"),
    ]);
}

#[test]
fn scripts_and_romanisations_meet() {
    all_match(&[
        ("Евгений Щербатюков", "Yevgeny Shcherbatyukov"),
        ("Jewgeni Schtscherbatjukow", "Yevgeny Shcherbatyukov"),
        ("Youssouf Kharqani", "Yusuf Harkani"),
        ("Mohamed Zarqoubi", "Muhammad Zarkubi"),
        ("يوسف الحرقاني", "Yusuf al-Harqani"),
        ("فضل زرقوبی", "Fazl Zarqubi"),
        ("דוד קורלנסקי", "David Kurlansky"),
        ("Νίκος Βαρδουλάκης", "Nikos Vardoulakis"),
        ("Милош Брковчић", "Miloš Brkovčić"),
        ("विक्रम तलवंडे", "Vikram Talwande"),
        ("邓海澜", "Deng Hailan"),
        ("鄧海瀾", "邓海澜"),
        ("Teng Hsiao-lan", "Deng Xiaolan"),
        ("박달석", "Pak Tal Sok"),
        ("Bill Quillfeather", "William Quillfeather"),
    ]);
}

#[test]
fn relatives_and_namesakes_are_kept_apart() {
    none_match(&[
        ("Ansel Quillfeather", "Orsolya Quillfeather"),
        ("Ansel Quillfeather", "Ansel Quillborough"),
        ("Quillfeather", "Ansel Quillfeather"),
        ("Oleg Petrovich Zarubkin", "Oleg Ivanovich Zarubkin"),
        ("Tamir Zayyal al-Harqani", "Tamir Zayyal al-Dubrani"),
        ("Hassan Harqani", "Hussein Harqani"),
        ("Tamir bin Zayyal Harqani", "Zayyal bin Tamir Harqani"),
        ("Ansel Quillfeather Jr.", "Ansel Quillfeather Sr."),
        ("Abdul Rahman", "Abdul Rahman Harqani"),
        ("Juan Carlos", "VALDECUNA ORTIGAL, Juan Carlos"),
        ("邓海澜", "邓海山"),
        ("Anzel Quirlfeamher", "Ansel Quillfeather"),
        ("Li Wu", "Lu Wu"),
        ("Lu Xo", "Lu Bo"),
        ("Deng Wei", "Deng Lei"),
    ]);
}

#[test]
fn the_same_difference_costs_more_among_common_words() {
    let rare = compare("Ansel Quillfeather", "Ansel Teodor Quillfeather");
    let common = compare("John Smith", "John Teodor Smith");
    assert!(rare.score > common.score + 3.0, "{rare:?} {common:?}");
}

#[test]
fn each_difference_has_its_sentence() {
    assert_eq!(
        compare("Dr Quillfaether Ansel", "Ansel Teodor Quillfeather").explanation,
        [
            "Both names have “Ansel”.",
            "“Quillfaether” and “Quillfeather” are a typing slip apart.",
            "The words are in another order.",
            "Only one name has “Teodor”.",
            "Titles and particles count for little: “Dr”.",
            "The shared words are distinctive together.",
        ]
    );
}

#[test]
fn a_name_without_letters_matches_nothing() {
    for empty in ["", "  ", ",", "-- ?", "\u{301}", "🙂"] {
        let comparison = compare(empty, empty);
        assert_eq!(comparison.score.to_string(), "0", "{empty:?}");
        assert_eq!(
            comparison.explanation,
            ["A name has no letters to compare."]
        );
    }
}

#[test]
fn the_lexicon_gives_each_word_one_meaning() {
    let meanings: HashSet<_> = lexicon::entries()
        .map(|(word, known)| (word, known.family))
        .collect();
    let mut seen = HashSet::new();
    for (word, _) in &meanings {
        assert!(!word.is_empty() && seen.insert(word), "{word:?}");
    }
}
