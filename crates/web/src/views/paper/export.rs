//! A study as a file. The worker writes SVG and CSV; only the page can turn SVG into pixels.

use js_sys::{Array, Uint8Array};
use twinveil_jobs::paper::{Ask, Bytes};
use wasm_bindgen::prelude::*;
use web_sys::Blob;

use super::card::Card;
use crate::browser::{describe, download};
use crate::widgets::script;

pub async fn save(card: &Card, format: String) {
    let saved = try_to_save(card, &format).await;
    let problem = saved
        .err()
        .map(|error| format!("The {format} file could not be made. {}", describe(&error)));
    card.show_problem(&problem.unwrap_or_default());
}

async fn try_to_save(card: &Card, format: &str) -> Result<(), JsValue> {
    let study = card.study;
    let name = format!("twinveil-{}.{}", card.name(), format.to_ascii_lowercase());
    let ask = async |ask| study.ask(ask).await.map_err(|error| JsValue::from(error.to_string()));
    let (text, _) =
        ask(if format == "CSV" { Ask::Csv(study.log()) } else { Ask::Svg(study.log()) }).await?;
    match format {
        "CSV" => download::text(&name, "text/csv", &text),
        "SVG" => download::text(&name, "image/svg+xml", &text),
        _ => {
            let svg = Array::of1(&text.into());
            let plain = script::call(&["export/figure.js"], "rasterise", svg).await?;
            let plain = plain.unchecked_into::<Uint8Array>().to_vec();
            let (_, Bytes(png)) = ask(Ask::Label(Bytes(plain))).await?;
            let parts = Array::of1(&Uint8Array::from(png.as_slice()));
            download::blob(&name, &Blob::new_with_u8_array_sequence(&parts)?);
        }
    }
    Ok(())
}
