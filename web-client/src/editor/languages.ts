export const LANGUAGES = {
  Python: { filename: "bot.py", ending: /\.py$/i, starter: "choose_move.py" },
  JavaScript: { filename: "bot.js", ending: /\.[cm]?js$/i, starter: "choose_move.js" },
  C: { filename: "bot.c", ending: /\.c$/i, starter: "bot.c" },
  Java: { filename: "Bot.java", ending: /\.java$/i, starter: "Bot.java" },
  "C++": { filename: "bot.cpp", ending: /\.(cpp|cc|cxx)$/i, starter: undefined },
};

export type Language = keyof typeof LANGUAGES;

export const LANGUAGE_NAMES = Object.keys(LANGUAGES) as Language[];

export async function starterOf(language: Language): Promise<string> {
  const { starter } = LANGUAGES[language];
  if (!starter) return "";
  const response = await fetch(starter).catch(() => undefined);
  if (!response?.ok) throw new Error("the starter could not be loaded; try again in a moment");
  return response.text();
}
