//! One frame of an animated GIF. The replies to a film's frames, joined in order, are the file.

mod palette;

use std::error::Error;

use gif::{DisposalMethod, Encoder, Frame, Repeat};
use serde::{Deserialize, Serialize};

use self::palette::Colour;

pub const NAME: &str = "gif";
const TRANSPARENT: u8 = u8::MAX;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Request {
    width: u16,
    height: u16,
    /// RGBA, row by row. Alpha is ignored.
    #[serde(with = "crate::wire::bytes")]
    pixels: Vec<u8>,
    /// The last frame that was shown, or nothing for the first.
    #[serde(with = "crate::wire::bytes")]
    before: Vec<u8>,
    hundredths: u16,
    is_last: bool,
    /// A frame that would take more is skipped: the one before stands for its time as well.
    most_bytes: u32,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Reply {
    #[serde(with = "crate::wire::bytes")]
    bytes: Vec<u8>,
    is_shown: bool,
}

pub fn run(request: Request) -> Result<Reply, Box<dyn Error>> {
    let size = 4 * usize::from(request.width) * usize::from(request.height);
    if size == 0 || request.pixels.len() != size || ![0, size].contains(&request.before.len()) {
        return Err("a frame's pixels do not fit its size".into());
    }
    let bytes = encode(&request, changes(&request).unwrap_or_else(no_change))?;
    let is_shown = bytes.len() <= request.most_bytes as usize;
    Ok(Reply { bytes: if is_shown { bytes } else { encode(&request, no_change())? }, is_shown })
}

fn encode(request: &Request, frame: Frame<'_>) -> Result<Vec<u8>, gif::EncodingError> {
    let mut encoder = Encoder::new(Vec::new(), request.width, request.height, &[])?;
    encoder.set_repeat(Repeat::Infinite)?;
    if !request.before.is_empty() {
        encoder.get_mut().clear();
    }
    let (delay, dispose) = (request.hundredths, DisposalMethod::Keep);
    encoder.write_frame(&Frame { delay, dispose, ..frame })?;
    Ok(if request.is_last { encoder.into_inner()? } else { encoder.get_ref().clone() })
}

/// The rows from the first to the last that differ, with every pixel that does not left out.
fn changes(request: &Request) -> Option<Frame<'static>> {
    let ((pixels, _), (before, _)) = (request.pixels.as_chunks(), request.before.as_chunks());
    let new = |at: usize| -> Option<Colour> {
        let pixel @ [red, green, blue, _] = pixels[at];
        (before.get(at) != Some(&pixel)).then_some([red, green, blue])
    };
    let width = usize::from(request.width);
    let top = (0..pixels.len()).find(|&at| new(at).is_some())? / width;
    let bottom = (0..pixels.len()).rfind(|&at| new(at).is_some())? / width + 1;
    let area = top * width..bottom * width;

    let (colours, indices) = palette::choose(area.clone().filter_map(new), TRANSPARENT.into());
    let mut table = colours.concat();
    table.resize(3 * 256, 0);
    Some(Frame {
        top: top as u16,
        width: request.width,
        height: (bottom - top) as u16,
        transparent: Some(TRANSPARENT),
        palette: Some(table),
        buffer: area.map(|at| new(at).map_or(TRANSPARENT, |colour| indices[&colour])).collect(),
        ..Frame::default()
    })
}

fn no_change() -> Frame<'static> {
    Frame::from_palette_pixels(1, 1, [0], [0; 6], Some(0))
}

#[cfg(test)]
mod tests {
    use super::*;

    const WHITE: [u8; 4] = [255; 4];
    const BLUE: [u8; 4] = [0, 103, 165, 255];

    fn frame(pixels: [[u8; 4]; 4], before: &[[u8; 4]], most_bytes: u32, is_last: bool) -> Reply {
        let (pixels, before) = (pixels.concat(), before.concat());
        run(Request { width: 2, height: 2, pixels, before, hundredths: 10, is_last, most_bytes })
            .unwrap()
    }

    #[test]
    fn frames_join_into_a_file_that_holds_only_what_changes() {
        let (first, second) = ([WHITE; 4], [WHITE, WHITE, WHITE, BLUE]);
        let replies = [
            frame(first, &[], u32::MAX, false),
            frame(second, &first, 10, false),
            frame(second, &first, u32::MAX, true),
        ];
        assert_eq!(replies.each_ref().map(|reply| reply.is_shown), [true, false, true]);

        let file = replies.map(|reply| reply.bytes).concat();
        let mut options = gif::DecodeOptions::new();
        options.set_color_output(gif::ColorOutput::RGBA);
        let frames: Vec<_> =
            options.read_info(&file[..]).unwrap().into_iter().map(Result::unwrap).collect();
        assert_eq!(frames.iter().map(|frame| frame.delay).collect::<Vec<_>>(), [10; 3]);
        assert_eq!(*frames[0].buffer, first.concat());
        assert_eq!(*frames[1].buffer, [0; 4]);
        assert_eq!((frames[2].top, &*frames[2].buffer), (1, &[[0; 4], BLUE].concat()[..]));
    }
}
