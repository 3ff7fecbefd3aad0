//! The lists whose addresses are built in.

use url::Url;

use super::ListFormat;
use crate::people::screening::ListCategory;

words! {
    /// A published list that can be switched on.
    #[schema(as = WatchlistPublisher)]
    Publisher {
        OfacSdn = "ofac-sdn", "OFAC SDN";
        OfacNonSdn = "ofac-non-sdn", "OFAC non-SDN";
        UsCsl = "us-csl", "US Consolidated Screening List";
        Un = "un", "UN consolidated list";
        Eu = "eu", "EU financial sanctions";
        Uk = "uk", "UK Sanctions List";
        OpenSanctions = "opensanctions", "OpenSanctions sanctions";
        OpenSanctionsPeps = "opensanctions-peps", "OpenSanctions PEPs";
    }
}

const OFAC: &str = "https://sanctionslistservice.ofac.treas.gov/api/download";

impl Publisher {
    /// The folder, and the files in it.
    fn address(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::OfacSdn => (OFAC, &["SDN.CSV", "ALT.CSV", "ADD.CSV", "SDN_COMMENTS.CSV"]),
            Self::OfacNonSdn => (
                OFAC,
                &[
                    "CONS_PRIM.CSV",
                    "CONS_ALT.CSV",
                    "CONS_ADD.CSV",
                    "CONS_COMMENTS.CSV",
                ],
            ),
            Self::UsCsl => (
                "https://data.trade.gov/downloadable_consolidated_screening_list/v1",
                &["consolidated.csv"],
            ),
            Self::Un => (
                "https://scsanctions.un.org/resources/xml/en",
                &["consolidated.xml"],
            ),
            // The token is the one that the Commission publishes for everybody.
            Self::Eu => (
                "https://webgate.ec.europa.eu/fsd/fsf/public/files/xmlFullSanctionsList_1_1",
                &["content?token=dG9rZW4tMjAxNw"],
            ),
            Self::Uk => (
                "https://sanctionslist.fcdo.gov.uk/docs",
                &["UK-Sanctions-List.csv"],
            ),
            Self::OpenSanctions => (
                "https://data.opensanctions.org/datasets/latest/sanctions",
                &["entities.ftm.json"],
            ),
            // A fraction of the size of the other format, whose topics add nothing here.
            Self::OpenSanctionsPeps => (
                "https://data.opensanctions.org/datasets/latest/peps",
                &["targets.simple.csv"],
            ),
        }
    }

    /// A `mirror` has a folder for each publisher, with the same files.
    pub fn urls(self, mirror: Option<&Url>) -> Vec<Url> {
        let (folder, files) = self.address();
        let in_mirror = |mirror: &Url| format!("{}/{self}", mirror.as_str().trim_end_matches('/'));
        let folder = mirror.map_or(folder.into(), in_mirror);
        let urls = files.iter().map(|file| format!("{folder}/{file}").parse());
        urls.flatten().collect()
    }

    pub fn format(self) -> ListFormat {
        match self {
            Self::OfacSdn | Self::OfacNonSdn => ListFormat::Ofac,
            Self::UsCsl => ListFormat::UsCsl,
            Self::Un => ListFormat::Un,
            Self::Eu => ListFormat::Eu,
            Self::Uk => ListFormat::Uk,
            Self::OpenSanctions | Self::OpenSanctionsPeps => ListFormat::OpenSanctions,
        }
    }

    pub fn category(self) -> ListCategory {
        match self {
            Self::OpenSanctionsPeps => ListCategory::Pep,
            _ => ListCategory::Sanctions,
        }
    }

    /// What its licence asks, where that is anything.
    pub fn terms(self) -> Option<&'static str> {
        (self.format() == ListFormat::OpenSanctions)
            .then_some("Free for non-commercial use only (CC BY-NC 4.0). A business needs a licence from OpenSanctions.")
    }

    /// The publisher of the operator's list that has this format and name.
    pub(super) fn of(format: ListFormat, name: &str) -> Option<Self> {
        let is_it = |publisher: &Self| {
            publisher.format() == format
                && super::formats::slug(publisher.label()) == super::formats::slug(name)
        };
        Self::ALL.iter().copied().find(is_it)
    }
}

#[cfg(test)]
mod tests {
    use super::Publisher;

    #[test]
    fn every_file_has_a_secure_address_and_a_place_in_a_mirror() {
        let mirror = "http://mirror.example/lists/".parse().unwrap();
        for publisher in Publisher::ALL {
            let urls = publisher.urls(None);
            assert_eq!(urls.len(), publisher.address().1.len());
            assert!(urls.iter().all(|url| url.scheme() == "https"));
            let folder = format!("http://mirror.example/lists/{publisher}/");
            assert!(
                publisher
                    .urls(Some(&mirror))
                    .iter()
                    .all(|url| url.as_str().starts_with(&folder))
            );
        }
    }
}
