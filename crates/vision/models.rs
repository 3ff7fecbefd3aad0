//! The model folder. Each model is loaded when first needed, and runs on the calling thread alone. Threads that
//! need one at the same time each get a session of it.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

use image::RgbImage;
use ort::environment::Environment;
use ort::ep::CPU;
use ort::session::Session;
use ort::value::Tensor;

use crate::{Error, Result};

const RUNTIME: &str = if cfg!(target_os = "macos") {
    "libonnxruntime.dylib"
} else {
    "libonnxruntime.so"
};

/// ONNX Runtime's published builds report their use to its maker unless this variable is `1` when
/// they load. Their own switch comes too late to stop the first report.
pub const NO_TELEMETRY: &str = "ORT_DISABLE_TELEMETRY";

pub struct Models {
    pub(crate) text_detector: Model,
    pub(crate) text_recogniser: Model,
    pub(crate) face_detector: Model,
    pub(crate) face_embedder: Model,
}

impl Models {
    /// Checks that the folder has every file, and loads none yet.
    pub fn open(folder: &Path) -> Result<Self> {
        let file = |name| {
            Some(folder.join(name))
                .filter(|path| path.is_file())
                .ok_or(Error::Missing(name))
        };
        let model = |name| {
            Ok(Model {
                file: file(name)?,
                runtime: file(RUNTIME)?,
                loaded: OnceLock::new(),
            })
        };
        Ok(Self {
            text_detector: model("text-detector.onnx")?,
            text_recogniser: model("text-recogniser.onnx")?,
            face_detector: model("face-detector.onnx")?,
            face_embedder: model("face-embedder.onnx")?,
        })
    }

    /// Loads every model, to learn now rather than at the first picture whether they work here.
    pub fn load_all(&self) -> Result<()> {
        [
            &self.text_detector,
            &self.text_recogniser,
            &self.face_detector,
            &self.face_embedder,
        ]
        .into_iter()
        .try_for_each(|model| model.loaded().map(drop))
    }
}

/// How a model wants its pixels.
#[derive(Clone, Copy)]
pub(crate) enum Pixels {
    Rgb,
    Bgr,
    /// From −1 to 1.
    CentredBgr,
}

pub(crate) struct Model {
    file: PathBuf,
    runtime: PathBuf,
    loaded: OnceLock<Result<Loaded>>,
}

struct Loaded {
    /// The sessions that no thread is running.
    idle: Mutex<Vec<Session>>,
    alphabet: Vec<char>,
}

impl Model {
    /// The model's outputs, in the order that it declares them.
    pub fn run(&self, picture: &RgbImage, pixels: Pixels) -> Result<Vec<Vec<f32>>> {
        // First, because even a tensor needs the runtime.
        let loaded = self.loaded()?;
        let (order, scale, offset) = match pixels {
            Pixels::Rgb => ([0, 1, 2], 1.0, 0.0),
            Pixels::Bgr => ([2, 1, 0], 1.0, 0.0),
            Pixels::CentredBgr => ([2, 1, 0], 1.0 / 127.5, -1.0),
        };
        let mut planes = Vec::with_capacity(picture.len());
        for channel in order {
            planes.extend(
                picture
                    .pixels()
                    .map(|pixel| f32::from(pixel[channel]) * scale + offset),
            );
        }
        let shape = [1, 3, picture.height() as usize, picture.width() as usize];
        let input = Tensor::from_array((shape, planes)).map_err(Error::runtime)?;

        let idle = || loaded.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut session = spare.map_or_else(|| self.start_session(), Ok)?;
        let outputs = session.run(ort::inputs![input]).map_err(Error::runtime)?;
        let values = |at: usize| {
            Ok(outputs[at]
                .try_extract_tensor::<f32>()
                .map_err(Error::runtime)?
                .1
                .to_vec())
        };
        let values = (0..outputs.len()).map(values).collect();
        drop(outputs);
        idle().push(session);
        values
    }

    /// The characters that a recogniser tells apart.
    pub fn alphabet(&self) -> Result<&[char]> {
        Ok(&self.loaded()?.alphabet)
    }

    fn loaded(&self) -> Result<&Loaded> {
        self.loaded
            .get_or_init(|| self.load())
            .as_ref()
            .map_err(Clone::clone)
    }

    fn start_session(&self) -> Result<Session> {
        let runtime = start_runtime(&self.runtime)?;
        let build = || -> ort::Result<Session> {
            // Pictures come in every size, so an arena or a memory plan would only ever grow.
            Session::builder(runtime)?
                .with_intra_threads(1)?
                .with_inter_threads(1)?
                .with_memory_pattern(false)?
                .with_execution_providers([CPU::default().with_arena_allocator(false).build()])?
                .commit_from_file(&self.file)
        };
        build().map_err(|cause| Error::Runtime(format!("{}: {cause}", self.file.display())))
    }

    fn load(&self) -> Result<Loaded> {
        let session = self.start_session()?;
        let listed = session
            .metadata()
            .map_err(Error::runtime)?
            .custom("character");
        let alphabet = listed
            .unwrap_or_default()
            .lines()
            .filter_map(|line| line.chars().next())
            .collect();
        Ok(Loaded {
            idle: Mutex::new(vec![session]),
            alphabet,
        })
    }
}

fn start_runtime(library: &Path) -> Result<&'static Environment> {
    static STARTED: OnceLock<Result<Environment>> = OnceLock::new();
    let start = || {
        if std::env::var_os(NO_TELEMETRY).is_none_or(|value| value != "1") {
            return Err(Error::Runtime(format!(
                "it is not started unless {NO_TELEMETRY} is 1"
            )));
        }
        let builder = ort::init_from(library).map_err(Error::runtime)?;
        builder
            .with_telemetry(false)
            .build()
            .map_err(Error::runtime)
    };
    STARTED.get_or_init(start).as_ref().map_err(Clone::clone)
}
