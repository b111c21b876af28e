import { render } from "preact";
import { App } from "./app.js";
import { start } from "./state/core.js";

document.getElementById("before-start")?.remove();
render(<App />, document.body);
void start();
