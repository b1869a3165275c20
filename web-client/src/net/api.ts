import { useEffect, useState } from "preact/hooks";

import { Shared, useShared } from "../base/shared";
import { messageOf } from "../base/text";
import type { ErrorMessage } from "./messages";
import { spectatorSocket } from "./socket";

export const connection = new Shared<"connecting" | "online" | "offline">("connecting");
spectatorSocket.subscribe({
  open: () => connection.set("online"),
  close: () => connection.set("offline"),
});

/** Kept for this tab alone. */
export const operatorToken = new Shared(sessionStorage.getItem("operator") ?? "");
operatorToken.listen((token) => sessionStorage.setItem("operator", token));

export function apiUrl(path: string): string {
  return `api/v1/${path}`;
}

interface Request {
  method?: string;
  body?: BodyInit;
  token?: string;
}

/** Throws an Error that says what the server said. */
export async function apiResponse(
  path: string,
  { token, ...request }: Request = {},
): Promise<Response> {
  const headers = token ? { Authorization: `Bearer ${token}` } : undefined;
  const response = await fetch(apiUrl(path), { ...request, headers }).catch(() => {
    throw new Error("the server did not answer; try again in a moment");
  });
  if (response.ok) return response;
  const isOurs = response.headers.get("Content-Type") === "application/json";
  throw new Error(
    isOurs ? ((await response.json()) as ErrorMessage).message : `status ${response.status}`,
  );
}

export async function apiText(path: string, request?: Request): Promise<string> {
  return (await apiResponse(path, request)).text();
}

export async function api<Reply>(path: string, request?: Request): Promise<Reply> {
  return JSON.parse(await apiText(path, request)) as Reply;
}

export function asOperator<Reply>(method: string, path: string, body?: BodyInit): Promise<Reply> {
  return api(path, { method, body, token: operatorToken.value });
}

const changes = new Shared(0);

/** Has every view read its data again now. */
export function refresh(): void {
  changes.set(changes.value + 1);
}

export interface Loaded<Data> {
  data?: Data;
  error?: string;
}

/** Reads a route now, after a reconnect, and every `everyMs` if that is given. */
export function useApi<Data>(path: string, everyMs = 0, token = ""): Loaded<Data> {
  const key = `${path} ${token}`;
  const [loaded, setLoaded] = useState<Loaded<Data> & { key?: string }>({});
  const offline = useShared(connection) === "offline";
  const change = useShared(changes);
  useEffect(() => {
    if (offline) return;
    let wanted = true;
    let timer = 0;
    const load = async () => {
      const news = await api<Data>(path, { token }).then(
        (data) => ({ data }),
        (error: unknown) => ({ error: messageOf(error) }),
      );
      if (!wanted) return;
      setLoaded((old) => ({ data: old.key === key ? old.data : undefined, ...news, key }));
      if (everyMs > 0) timer = window.setTimeout(() => void load(), everyMs);
    };
    void load();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [key, everyMs, offline, change]);
  return loaded.key === key ? loaded : {};
}
