export { assertAccessible } from "./axe.js";
export { cliCurves, cliJson, runCli } from "./cli.js";
export { openPage } from "./page.js";
export { started } from "./visit.js";
export { downloadFrom, linkTo, nextFrame, playFor, reach, readout, scenarioInAddress } from "./stage.js";
export { applyImport, pick, showsNetwork, understood } from "./files.js";
