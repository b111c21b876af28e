import { config } from "zod";

// Zod would try to compile its checks from text, which the page's policy forbids and the browser then reports.
config({ jitless: true });
