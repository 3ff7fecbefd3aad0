//! Line icons, drawn inline so that they take the colour of the text around them.

use leptos::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Icon {
    Alert,
    ArrowDown,
    ArrowUp,
    Book,
    Building,
    Camera,
    Chart,
    Check,
    ChevronLeft,
    ChevronRight,
    Clock,
    Cross,
    Dashboard,
    Document,
    History,
    IdCard,
    Inbox,
    Info,
    Key,
    Link,
    Keyboard,
    Lock,
    Mail,
    Menu,
    Plus,
    Pulse,
    Refresh,
    Search,
    Send,
    Shield,
    SignOut,
    Sliders,
    Sort,
    Upload,
    User,
    Users,
    Webhook,
}

impl Icon {
    /// The outline on a 24 by 24 grid.
    fn outline(self) -> &'static str {
        match self {
            Self::Alert => "M12 4 2.5 20h19zM12 10v4.5M12 17.2v.1",
            Self::ArrowDown => "M12 5v14M6 13l6 6 6-6",
            Self::ArrowUp => "M12 19V5M6 11l6-6 6 6",
            Self::Book => {
                "M12 6.5C10 5 7 4.5 3 5v13.5c4-.5 7 0 9 1.5 2-1.5 5-2 9-1.5V5c-4-.5-7 0-9 1.5V20"
            }
            Self::Building => "M5 21V4h10v17M15 10h4v11M3 21h18M9 8h2M9 12h2M9 16h2",
            Self::Camera => {
                "M3 7.5h4L9 5h6l2 2.5h4V19H3zM15.5 13a3.5 3.5 0 1 1-7 0 3.5 3.5 0 0 1 7 0"
            }
            Self::Chart => "M4 4v16h16M9 16v-5M13.5 16V7M18 16v-3",
            Self::Keyboard => "M3 6h18v12H3zM7 10h.1M11 10h.1M15 10h.1M8 14.5h8",
            Self::Pulse => "M3 12h4l3-7 4 14 3-7h4",
            Self::Sliders => "M4 7h16M4 17h16M9 4v6M15 14v6",
            Self::Check => "m5 12.5 4.5 4.5L19 7",
            Self::ChevronLeft => "m14.5 6-6 6 6 6",
            Self::ChevronRight => "m9.5 6 6 6-6 6",
            Self::Clock => "M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0M12 7v5l3 2",
            Self::Cross => "m6 6 12 12M18 6 6 18",
            Self::Dashboard => "M4 4h6.5v9H4zM4 16.5h6.5V20H4zM14 4h6v3.5h-6zM14 11h6v9h-6z",
            Self::Document => "M6 3h8l5 5v13H6zM14 3v5h5M9.5 13h6M9.5 17h4",
            Self::History => "M4 12a8.5 8.5 0 1 0 2.5-6L4 8.5M4 4v4.5h4.5M12.5 8v4.5l3 1.5",
            Self::IdCard => {
                "M2.5 5h19v14h-19zM10.5 10.5a2 2 0 1 1-4 0 2 2 0 0 1 4 0M5.5 16c1.5-2 4.5-2 6 0M14.5 10h4M14.5 14h3"
            }
            Self::Inbox => "M3 13 6 5h12l3 8v6H3zM3 13h5l1.5 2.5h5L16 13h5",
            Self::Info => "M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0M12 11v5.5M12 7.7v.1",
            Self::Key => {
                "M12 15.5a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0M11 12.5 20 3.5M16.5 7l3 3M14 9.5l2 2"
            }
            Self::Link => {
                "m9 15 6-6M11 6.5l1.5-1.5a4.6 4.6 0 0 1 6.5 6.5L17.5 13M13 17.5 11.5 19A4.6 4.6 0 0 1 5 12.5L6.5 11"
            }
            Self::Lock => "M5 11h14v10H5zM8 11V7a4 4 0 0 1 8 0v4",
            Self::Mail => "M3 5h18v14H3zM3 7l9 6.5L21 7",
            Self::Menu => "M4 7h16M4 12h16M4 17h16",
            Self::Plus => "M12 5v14M5 12h14",
            Self::Refresh => "M20 12a8 8 0 1 1-2.5-5.8L20 8.5M20 4v4.5h-4.5",
            Self::Search => "M17 10.5a6.5 6.5 0 1 1-13 0 6.5 6.5 0 0 1 13 0M15.5 15.5 20 20",
            Self::Send => "M21 3 3 10l7.5 3.5L14 21zM10.5 13.5 21 3",
            Self::Shield => {
                "M12 3 4.5 6v6c0 4.5 3 7.5 7.5 9 4.5-1.5 7.5-4.5 7.5-9V6zM9 12l2.2 2.2L15 10"
            }
            Self::SignOut => "M10 4H5v16h5M10 12h11M17 8l4 4-4 4",
            Self::Sort => "m7 9.5 5-5 5 5M7 14.5l5 5 5-5",
            Self::Upload => "M12 16V4M7.5 8.5 12 4l4.5 4.5M4 15v5h16v-5",
            Self::User => "M16 8a4 4 0 1 1-8 0 4 4 0 0 1 8 0M4.5 20.5c1-7 14-7 15 0",
            Self::Users => {
                "M12.5 8a3.5 3.5 0 1 1-7 0 3.5 3.5 0 0 1 7 0M2.5 20c.5-7 12.5-7 13 0M16 4.7a3.5 3.5 0 0 1 0 6.6M18 15c2 .8 3.3 2.5 3.5 5"
            }
            Self::Webhook => "M13 3 4.5 13.5H11L10.5 21l9-11H13z",
        }
    }
}

/// A decorative icon: the words beside it carry the meaning.
pub fn icon(icon: Icon) -> AnyView {
    view! {
        <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
            <path d=icon.outline() />
        </svg>
    }
    .into_any()
}
