//! What the models found in a picture. It is stored with the picture, so that each is analysed only once.

use serde::{Deserialize, Serialize};

use crate::say;
use crate::vision::{
    Fingerprint,
    document::{Flaw, Page},
    face::Face,
    liveness::Judgement,
};

words! {
    /// Why a picture should be taken again, as the customer is told.
    Retake {
        Unreadable = "unreadable", "We could not see an ID. Lay it flat, fill the picture with it, and hold still.";
        Blurred = "blurred", "It is blurred. Hold still, and tap the screen to focus.";
        Glare = "glare", "Light is shining on it. Tilt it, or move away from the lamp or window.";
        NoPortrait = "no_portrait", "We could not see your photo on it. Show all of the side that has your photo.";
        NoFace = "no_face", "We could not see a face. Face the light, and look at the camera.";
        SeveralPeople = "several_people", "It shows more than one person. Take it on your own.";
        NotAccepted = "not_accepted", "Sorry, we cannot accept that document. Please use another ID.";
        TooSmall = "too_small", "It is too small in the picture. Move closer, so that it fills the picture.";
        CutOff = "cut_off", "Part of it is cut off. Make sure that all four corners are in the picture.";
        WrongSide = "wrong_side", "That is the other side. Turn it over.";
        OtherType = "other_type", "It seems to be a kind of ID that is not accepted here.";
        OtherCountry = "other_country", "It seems to be from a country whose IDs are not accepted here.";
        UnderAge = "under_age", "By the date of birth that we read, you are not old enough yet.";
        NotLive = "not_live", "We could not see you turn your head. Turn it each time that the camera asks.";
    }
}

impl Retake {
    /// The label, in the current language.
    pub fn advice(self) -> String {
        say!("retake-advice", reason = self.as_str())
    }

    /// The models can be wrong, so a customer may go on against most advice. Nobody could clear these two.
    pub fn may_be_ignored(self) -> bool {
        !matches!(self, Self::NotAccepted | Self::NotLive)
    }

    /// The picture is good, and the document is not one that the request's flow accepts.
    pub fn is_about_the_flow(self) -> bool {
        matches!(self, Self::OtherType | Self::OtherCountry | Self::UnderAge)
    }
}

impl From<Flaw> for Retake {
    fn from(flaw: Flaw) -> Self {
        match flaw {
            Flaw::NoDocument => Self::Unreadable,
            Flaw::WrongSide => Self::WrongSide,
            Flaw::CutOff => Self::CutOff,
            Flaw::TooSmall => Self::TooSmall,
            Flaw::Glare => Self::Glare,
            Flaw::Blurred => Self::Blurred,
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct PictureAnalysis {
    pub size: (u32, u32),
    pub fingerprint: Fingerprint,
    /// Of a document.
    pub page: Option<Page>,
    /// The portrait on a document's front, or the person of a selfie.
    pub face: Option<Face>,
    /// Of a selfie that came with the frames of a challenge. The frames are not kept.
    pub liveness: Option<Judgement>,
}
