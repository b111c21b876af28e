import { getSystemErrorMap } from "node:util";

/** Why a system call failed, in the system's words. */
export function reasonOf(error: unknown): string {
  const { errno = 0, code, message } = error as NodeJS.ErrnoException;
  return code === "EEXIST" ? "a file is in the way" : (getSystemErrorMap().get(errno)?.[1] ?? message);
}
