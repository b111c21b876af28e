export interface ResetStyle {
  port: "rst" | "rst_n";
  activeLow: boolean;
  asynchronous: boolean;
}

export function resetStyle(option: "sync" | "async" | "sync-n" | "async-n"): ResetStyle {
  const activeLow = option.endsWith("-n");
  return { port: activeLow ? "rst_n" : "rst", activeLow, asynchronous: option.startsWith("async") };
}
