import { Shared, useShared } from "../base/shared";

type Theme = "dark" | "light";

const prefersLight = matchMedia("(prefers-color-scheme: light)");

function wanted(): Theme {
  const chosen = localStorage.getItem("theme") ?? (prefersLight.matches ? "light" : "dark");
  return chosen === "light" ? "light" : "dark";
}

const theme = new Shared(wanted());
theme.listen((value) => (document.documentElement.dataset.theme = value));
prefersLight.addEventListener("change", () => theme.set(wanted()));

export function useTheme(): Theme {
  return useShared(theme);
}

export function switchTheme(): void {
  localStorage.setItem("theme", theme.value === "dark" ? "light" : "dark");
  theme.set(wanted());
}
