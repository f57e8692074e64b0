//! A study as a file. The worker writes SVG and CSV; only the page can turn SVG into pixels.

use js_sys::{Array, Promise, Uint8Array};
use twinveil_jobs::paper::{Ask, Bytes};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, HtmlImageElement};

use super::study::Study;
use crate::browser::canvas::Canvas;
use crate::browser::{describe, dom, download};

/// Pixels for each unit of the SVG: over 600 dots per inch across a journal's column.
const PNG_SCALE: u32 = 4;

pub async fn save(study: &Study, format: String) {
    let saved = try_to_save(study, &format).await;
    let problem = saved
        .err()
        .map(|error| format!("The {format} file could not be made. {}", describe(&error)));
    study.show_problem(&problem.unwrap_or_default());
}

async fn try_to_save(study: &Study, format: &str) -> Result<(), JsValue> {
    let name = format!("twinveil-{}.{}", study.name(), format.to_ascii_lowercase());
    let ask = async |ask| study.ask(ask).await.map_err(|error| JsValue::from(error.to_string()));
    let (text, _) =
        ask(if format == "CSV" { Ask::Csv(study.log()) } else { Ask::Svg(study.log()) }).await?;
    match format {
        "CSV" => download::text(&name, "text/csv", &text),
        "SVG" => download::text(&name, "image/svg+xml", &text),
        _ => {
            let (_, Bytes(png)) = ask(Ask::Label(Bytes(rasterise(&text).await?))).await?;
            let parts = Array::of1(&Uint8Array::from(png.as_slice()));
            download::blob(&name, &Blob::new_with_u8_array_sequence(&parts)?);
        }
    }
    Ok(())
}

async fn rasterise(svg: &str) -> Result<Vec<u8>, JsValue> {
    let image = HtmlImageElement::new()?;
    let encoded = String::from(js_sys::encode_uri_component(svg));
    image.set_src(&format!("data:image/svg+xml;charset=utf-8,{encoded}"));
    JsFuture::from(image.decode()).await?;

    let Canvas { element, context, .. } = Canvas::new(dom::create("canvas"));
    element.set_width(image.natural_width() * PNG_SCALE);
    element.set_height(image.natural_height() * PNG_SCALE);
    context.scale(PNG_SCALE.into(), PNG_SCALE.into())?;
    context.draw_image_with_html_image_element(&image, 0.0, 0.0)?;
    let encoding = Promise::new(&mut |done, fail| {
        if let Err(error) = element.to_blob(&done) {
            fail.call1(&JsValue::NULL, &error).ok();
        }
    });
    let file: Blob = JsFuture::from(encoding).await?.dyn_into()?;
    Ok(Uint8Array::new(&JsFuture::from(file.array_buffer()).await?).to_vec())
}
