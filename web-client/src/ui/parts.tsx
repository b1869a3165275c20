import { type ComponentChildren, createContext, type JSX, type TargetedEvent } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";

import { messageOf } from "../base/text";
import { isDark } from "./palette";
import { entrantLink } from "./route";

interface Children {
  children?: ComponentChildren;
}

export function Heading({
  title,
  about,
  children,
}: { title: string; about?: ComponentChildren } & Children): JSX.Element {
  useEffect(() => {
    document.title = `${title} · Snakepit`;
  }, [title]);
  return (
    <div class="heading">
      <div>
        <h1>
          <bdi>{title}</bdi>
        </h1>
        {about && <p class="quiet">{about}</p>}
      </div>
      <div class="row">{children}</div>
    </div>
  );
}

export function Card({ title, children }: { title: string } & Children): JSX.Element {
  return (
    <section class="card" aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function Empty({ children }: Children): JSX.Element {
  return <p class="empty">{children}</p>;
}

export function Problem({ children }: Children): JSX.Element | null {
  return children ? (
    <p class="problem" role="alert">
      {children}
    </p>
  ) : null;
}

export function Missing({ what, why }: { what: string; why: string }): JSX.Element {
  return (
    <>
      <Heading title={`No such ${what}`} />
      <Empty>
        {why}. Check the link, or go to the <a href="#/">lobby</a>.
      </Empty>
    </>
  );
}

/** False in an exported file, where no other page is to be had. */
export const HasServer = createContext(true);

/** A player's colour and letter, as on its snake. */
export function Chip({ colour, tag }: { colour: string; tag: string }): JSX.Element {
  return (
    <span
      class="chip"
      style={{ background: colour, color: isDark(colour) ? "#ffffff" : "#000000" }}
      aria-hidden="true"
    >
      {tag}
    </span>
  );
}

/** A player's name, as a link to its page. */
export function NameLink({
  name,
  tournament,
  tabIndex,
}: {
  name: string;
  tournament?: string | null;
  tabIndex?: number;
}): JSX.Element {
  if (!useContext(HasServer)) return <bdi>{name}</bdi>;
  return (
    <a class="player" tabIndex={tabIndex} href={entrantLink(name, tournament)}>
      <bdi>{name}</bdi>
    </a>
  );
}

/** A table that scrolls sideways on a narrow screen. */
export function Table({
  label,
  columns,
  children,
}: { label: string; columns: ComponentChildren[] } & Children): JSX.Element {
  return (
    <div class="scroller" role="region" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map((column, i) => (
              <th key={i} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}

export function Field({ label, children }: { label: string } & Children): JSX.Element {
  return (
    <label class="field">
      <span>{label}</span>
      {children}
    </label>
  );
}

/** Without a secure origin there is no clipboard, so it shows the text to copy by hand instead. */
export function CopyButton({
  text,
  done = "Copied",
  children,
}: { text: () => string | Promise<string>; done?: string } & Children): JSX.Element {
  const [said, say] = useState("");
  const [shown, show] = useState("");
  const copy = async () => {
    try {
      const value = await text();
      await Promise.resolve()
        .then(() => navigator.clipboard.writeText(value))
        .then(
          () => say(done),
          () => show(value),
        );
    } catch (error) {
      say(messageOf(error));
    }
    setTimeout(() => say(""), 3500);
  };
  return (
    <>
      <button type="button" onClick={() => void copy()} aria-live="polite">
        {said || children}
      </button>
      {shown && (
        <input
          readOnly
          value={shown}
          aria-label="Copy this"
          ref={(input) => input?.select()}
          onBlur={() => show("")}
        />
      )}
    </>
  );
}

export function FileButton({
  accept,
  onFile,
  children,
}: { accept?: string; onFile: (file: File) => void } & Children): JSX.Element {
  const pick = ({ currentTarget: input }: TargetedEvent<HTMLInputElement>) => {
    if (input.files?.[0]) onFile(input.files[0]);
    input.value = "";
  };
  return (
    <label class="button">
      {children}
      <input class="hidden" type="file" accept={accept} onChange={pick} />
    </label>
  );
}

export type Fields = Record<string, string>;

function fieldsOf(form: HTMLFormElement): Fields {
  return Object.fromEntries(new FormData(form)) as Fields;
}

/** Gives a form's fields to `submit`, and shows what that throws. */
export function Form({
  submit,
  onEdit,
  children,
}: {
  submit: (fields: Fields) => unknown;
  onEdit?: (fields: Fields) => void;
} & Children): JSX.Element {
  const [problem, setProblem] = useState("");
  const sending = useRef(false);
  const send = async (form: HTMLFormElement) => {
    if (sending.current) return;
    sending.current = true;
    setProblem("");
    try {
      await submit(fieldsOf(form));
    } catch (error) {
      setProblem(messageOf(error));
    }
    sending.current = false;
  };
  return (
    <form
      // One choice may change other fields, so they are read once that has been drawn.
      onInput={({ currentTarget: form }) => onEdit && setTimeout(() => onEdit(fieldsOf(form)))}
      onSubmit={(event) => {
        event.preventDefault();
        void send(event.currentTarget);
      }}
    >
      {children}
      <Problem>{problem}</Problem>
    </form>
  );
}
