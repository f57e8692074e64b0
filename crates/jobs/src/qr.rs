//! A link as a QR code, in SVG.

use qrcodegen::{QrCode, QrCodeEcc};

pub const NAME: &str = "qr";
/// The blank border that readers need, in modules.
const QUIET_ZONE: i32 = 4;

pub fn run(link: String) -> Result<String, &'static str> {
    let code = QrCode::encode_text(&link, QrCodeEcc::Low).map_err(
        |_| "This link is too long for a QR code. Reset drops the mid-run changes from it.",
    )?;
    let modules = (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y)));
    let dark = modules.filter(|&(x, y)| code.get_module(x, y));
    let path: String =
        dark.map(|(x, y)| format!("M{} {}h1v1h-1z", x + QUIET_ZONE, y + QUIET_ZONE)).collect();
    let side = code.size() + 2 * QUIET_ZONE;
    Ok(format!(
        r##"<svg role="img" aria-label="QR code of the link" viewBox="0 0 {side} {side}" shape-rendering="crispEdges"><rect width="{side}" height="{side}" fill="#fff"/><path d="{path}" fill="#000"/></svg>"##
    ))
}
