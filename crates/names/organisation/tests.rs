//! Every name here is made up.

use std::collections::HashSet;

use super::lexicon;
use crate::{Kind, compare_as};

fn judge(pairs: &[(&str, &str)], is_match: bool) {
    for (a, b) in pairs {
        let (there, back) = (
            compare_as(Kind::Organisation, a, b),
            compare_as(Kind::Organisation, b, a),
        );
        assert_eq!(
            (there.is_match, there.score),
            (is_match, back.score),
            "{a} / {b}: {there:?}"
        );
    }
}

#[test]
fn legal_forms_abbreviations_and_spacing_cost_little() {
    judge(
        &[
            ("Varnholt Aktiengesellschaft", "VarnholtAG"),
            ("Kolvik S.à r.l.", "KOLVIK"),
            ("ООО «Зарубкин»", "Zarubkin Limited Liability Company"),
            (
                "Quill & Feather Mfg. Co., Ltd.",
                "The Quill and Feather Manufacturing Company",
            ),
            ("Q.F.T. Shipping", "QFT Shipping Group"),
            ("Second Brandvold Trust", "Brandvold Trust II"),
            ("Star Bright Marine", "Starbright Marine Inc"),
            ("UMMC", "Utopian Moon Mining Company"),
            ("Utopian Moon Mining (UMM)", "Utopian Moon Mining"),
            ("Varnholt Chemical Works", "Varnhold Chemicals Works"),
            ("Varnholt Lrd", "Varnholt Ltd"),
            ("海澜贸易有限公司", "Hailan Trading Co., Ltd."),
        ],
        true,
    );
}

#[test]
fn common_words_and_forms_make_no_match() {
    judge(
        &[
            ("Varnholt Holdings Pty Ltd", "Brandvold Holdings Pty Ltd"),
            ("Trading Company", "Varnholt Trading Company"),
            ("Varnholt Oil", "Varnholt Foods"),
            ("Varnholt Bank (Iran) Ltd", "Varnholt Bank (Iraq) Ltd"),
            ("Varnholt Bank", "Varnholt Bank Mexico"),
            ("QFT Shipping", "QXA Shipping"),
            ("Brigade 313", "Brigade 12"),
            ("Varnholt e.V.", "Varnholt GmbH"),
            ("QFT SA", "QFX SA"),
            ("Ltd", "Varnholt Ltd"),
        ],
        false,
    );
}

#[test]
fn the_lexicon_gives_each_spelling_one_meaning() {
    let meanings: HashSet<_> = lexicon::entries()
        .map(|(letters, meaning)| (letters, meaning.usual))
        .collect();
    let mut seen = HashSet::new();
    let repeated = meanings
        .iter()
        .filter(|(letters, _)| letters.is_empty() || !seen.insert(letters));
    assert_eq!(Vec::from_iter(repeated), Vec::<&(String, &str)>::new());
}
