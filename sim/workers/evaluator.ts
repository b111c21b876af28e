import { parentPort } from "node:worker_threads";
import { type PlayRequest, play } from "../builtin/player.js";

parentPort?.on("message", (request: PlayRequest) => parentPort?.postMessage(play(request)));
