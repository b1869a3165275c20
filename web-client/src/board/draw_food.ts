import type { Food } from "../net/messages";
import type { Palette } from "../ui/palette";
import { fillDisc, label, type Pen, stroke } from "./shapes";

const MOOGLE = 20;
const HURRY_POOTER = 60;

function drawApple(pen: Pen, palette: Palette): void {
  fillDisc(pen, [0, 0.04], 0.39, palette.outline);
  fillDisc(pen, [0, 0.04], 0.32, "#f0483e");
  fillDisc(pen, [-0.11, -0.06], 0.07, "#ffb3ad");
  pen.beginPath();
  pen.moveTo(0.02, -0.27);
  pen.lineTo(0.15, -0.4);
  stroke(pen, 0.12, "#58b947");
}

function drawMoogle(pen: Pen, palette: Palette): void {
  fillDisc(pen, [0, 0], 0.41, palette.outline);
  for (const side of [-1, 1]) fillDisc(pen, [side * 0.24, -0.26], 0.14, "#f0483e");
  fillDisc(pen, [0, 0], 0.33, "#f0483e");
  for (const side of [-1, 1]) fillDisc(pen, [side * 0.12, -0.03], 0.06, "#ffffff");
}

function drawHurryPooter(pen: Pen): void {
  pen.beginPath();
  for (let corner = 0; corner < 10; corner++) {
    const [angle, radius] = [(corner * Math.PI) / 5, corner % 2 === 0 ? 0.48 : 0.22];
    pen.lineTo(radius * Math.sin(angle), 0.03 - radius * Math.cos(angle));
  }
  pen.closePath();
  stroke(pen, 0.14, "#4a3200");
  pen.fillStyle = "#ffcf33";
  pen.fill();
}

/** Each kind has a shape of its own, and an outline that sets it off from a body beneath. */
export function drawFood(pen: Pen, { at, value, growth }: Food, palette: Palette): void {
  pen.save();
  pen.translate(...at);
  if (value >= HURRY_POOTER) drawHurryPooter(pen);
  else if (value >= MOOGLE) drawMoogle(pen, palette);
  else drawApple(pen, palette);
  if (growth) label(pen, String(growth), [0, 0.05], "#ffffff");
  pen.restore();
}
