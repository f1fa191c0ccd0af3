//! The C interface. `include/fwft.h` documents it, and what each pointer must be.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::path::Path;

use crate::config::TRANSFORMS;
use crate::float::reference::check_frames;
use crate::model::BySettings;
use crate::plan::{Plan, resolve};
use crate::{BitTrueModel, Error, FrameSettings, Options, Result, Sample};

pub struct Model {
    plan: Plan,
    bit_true: BySettings<BitTrueModel>,
    /// Those of the next frame.
    settings: FrameSettings,
}

impl Model {
    fn new(options: &Options) -> Result<Self> {
        let plan = Plan::new(&resolve(options)?);
        let bit_true = BySettings::new(&plan.arithmetic, BitTrueModel::new);
        Ok(Self { settings: plan.config().settings(), plan, bit_true })
    }

    fn set(&mut self, settings: FrameSettings) -> Result<()> {
        self.plan.config().check_settings(settings)?;
        self.settings = settings;
        Ok(())
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

fn or_remember<T>(outcome: Result<T>) -> Option<T> {
    let remember = |error: Error| {
        let text = format!("{error}; {}", error.help()).replace('\0', " ");
        LAST_ERROR.set(CString::new(text).unwrap_or_default());
    };
    outcome.map_err(remember).ok()
}

fn null_pointer() -> Error {
    Error::input(
        "a pointer is NULL",
        "check what fwft_create or fwft_open returned, and each argument",
    )
}

/// # Safety
/// `text` is NULL or a C string.
unsafe fn create(
    text: *const c_char,
    read: impl Fn(&str) -> Result<Options>,
) -> Option<Box<Model>> {
    // SAFETY: as the caller promises.
    let text = (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_string_lossy());
    let model = text.ok_or_else(null_pointer).and_then(|text| match read(&text)? {
        Options { size: 0, .. } => Err(Error::input("the config has no size", "add `size = N`")),
        options => Model::new(&options),
    });
    or_remember(model.map(Box::new))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fwft_create(config: *const c_char) -> Option<Box<Model>> {
    // SAFETY: as the header asks.
    unsafe { create(config, Options::from_toml) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fwft_open(path: *const c_char) -> Option<Box<Model>> {
    // SAFETY: as the header asks.
    unsafe { create(path, |path| Options::from_file(Path::new(path))) }
}

#[unsafe(no_mangle)]
extern "C" fn fwft_destroy(_model: Option<Box<Model>>) {}

#[unsafe(no_mangle)]
extern "C" fn fwft_input_frame(model: Option<&Model>) -> i32 {
    model.map_or(0, |model| model.settings.input_frame() as i32)
}

#[unsafe(no_mangle)]
extern "C" fn fwft_output_frame(model: Option<&Model>) -> i32 {
    model.map_or(0, |model| model.settings.output_frame() as i32)
}

#[unsafe(no_mangle)]
extern "C" fn fwft_output_width(model: Option<&Model>) -> i32 {
    model.map_or(0, |model| model.plan.arithmetic.output.width() as i32)
}

#[unsafe(no_mangle)]
extern "C" fn fwft_gain(model: Option<&Model>) -> f64 {
    model.map_or(0.0, |model| model.plan.arithmetic.gain())
}

#[unsafe(no_mangle)]
extern "C" fn fwft_latency(model: Option<&Model>) -> i32 {
    model.map_or(0, |model| model.plan.latency() as i32)
}

#[unsafe(no_mangle)]
extern "C" fn fwft_frame_clocks(model: Option<&Model>) -> i32 {
    model.map_or(0, |model| model.plan.frame_clocks(model.plan.config().settings()) as i32)
}

fn settings_of(size: i32, prefix: i32, direction: i32, transform: i32) -> Result<FrameSettings> {
    let refuse =
        |name, value: i32, help| Error::input(format!("a frame's {name} cannot be {value}"), help);
    let count = |name, value: i32| {
        usize::try_from(value).map_err(|_| refuse(name, value, "give it as a number of samples"))
    };
    Ok(FrameSettings {
        size: count("size", size)?,
        prefix: count("prefix", prefix)?,
        inverse: match direction {
            0 | 1 => direction == 0,
            _ => return Err(refuse("direction", direction, "use FWFT_FORWARD or FWFT_INVERSE")),
        },
        transform: *TRANSFORMS
            .get(transform as usize)
            .ok_or_else(|| refuse("transform", transform, "use FWFT_FWFT, FWFT_DFT or FWFT_WHT"))?,
    })
}

#[unsafe(no_mangle)]
extern "C" fn fwft_set_settings(
    model: Option<&mut Model>,
    size: i32,
    prefix: i32,
    direction: i32,
    transform: i32,
) -> i32 {
    let set = |model: &mut Model| model.set(settings_of(size, prefix, direction, transform)?);
    or_remember(model.ok_or_else(null_pointer).and_then(set)).map_or(-1, |()| 0)
}

#[unsafe(no_mangle)]
extern "C" fn fwft_set_config_word(model: Option<&mut Model>, word: u64) -> i32 {
    let set = |model: &mut Model| {
        let config = model.plan.config();
        if !config.run_time.any() {
            let help = "list what each frame may choose in the config's `run-time`";
            return Err(Error::input("this core takes no configuration word", help));
        }
        let help = "the transform field is 0 for fwft, 1 for dft and 2 for wht";
        let no_transform = || Error::input(format!("the word {word:#x} names no transform"), help);
        model.set(config.run_time.decode(word, config.settings()).ok_or_else(no_transform)?)
    };
    or_remember(model.ok_or_else(null_pointer).and_then(set)).map_or(-1, |()| 0)
}

#[unsafe(no_mangle)]
extern "C" fn fwft_config_word(model: Option<&Model>) -> u64 {
    model.map_or(0, |model| model.plan.config().run_time.encode(model.settings))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fwft_transform(
    model: Option<&mut Model>,
    input: *const Sample,
    input_samples: i32,
    output: *mut Sample,
    output_samples: i32,
) -> i32 {
    if model.as_ref().is_some_and(|model| model.plan.config().has_block_scaling()) {
        or_remember::<()>(Err(Error::input(
            "this core has block scaling, and fwft_transform would lose the frame's exponent",
            "call fwft_transform_with_exponent",
        )));
        return -1;
    }
    // SAFETY: the two functions ask the same of their arrays.
    unsafe {
        fwft_transform_with_exponent(model, input, input_samples, output, output_samples, &mut 0)
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fwft_transform_with_exponent(
    model: Option<&mut Model>,
    input: *const Sample,
    input_samples: i32,
    output: *mut Sample,
    output_samples: i32,
    exponent: *mut i32,
) -> i32 {
    let model = model.filter(|_| !input.is_null() && !output.is_null() && !exponent.is_null());
    let overflowed = model.ok_or_else(null_pointer).and_then(|model| {
        let [inputs, outputs] = [input_samples, output_samples].map(|count| count.max(0) as usize);
        let bit_true = model.bit_true.get(model.settings);
        check_frames(bit_true.config(), inputs, outputs)?;
        // SAFETY: the header asks for arrays of these lengths. They may overlap, and the output may
        // be uninitialised, so that is written through its pointer once the input has been read.
        let frame = unsafe { std::slice::from_raw_parts(input, inputs) };
        let mut result = vec![Sample::ZERO; outputs];
        let overflowed = bit_true.transform(frame, &mut result)?;
        unsafe { output.copy_from_nonoverlapping(result.as_ptr(), outputs) };
        unsafe { exponent.write(bit_true.exponent()) };
        Ok(overflowed)
    });
    or_remember(overflowed).map_or(-1, i32::from)
}

#[unsafe(no_mangle)]
extern "C" fn fwft_last_error() -> *const c_char {
    LAST_ERROR.with_borrow(|text| text.as_ptr())
}
