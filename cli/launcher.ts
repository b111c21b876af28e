#!/usr/bin/env node
import { cachedCommand } from "./cached-command.js";

await cachedCommand(import.meta.url).run();
