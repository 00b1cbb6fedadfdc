import omggif from 'omggif';

/**
 * Each character as strokes through points, written as two digits: x from 0 to 4, then y from 0 down to 6.
 * Those that pass for one another when bent, such as O and 0, S and 5, or U and V, are left out.
 */
const GLYPHS: Readonly<Record<string, string>> = {
  A: '06 20 46,14 34',
  C: '41 30 10 01 05 16 36 45',
  E: '40 00 06 46,03 33',
  F: '40 00 06,03 33',
  H: '00 06,40 46,03 43',
  J: '10 40,30 35 26 16 05',
  K: '00 06,40 03 46',
  L: '00 06 46',
  M: '06 00 24 40 46',
  N: '06 00 46 40',
  P: '06 00 30 41 42 33 03',
  R: '06 00 30 41 42 33 03,23 46',
  T: '00 40,20 26',
  W: '00 16 22 36 40',
  X: '00 46,40 06',
  Y: '00 23 40,23 26',
  3: '01 10 30 41 42 33 23,33 44 45 36 16 05',
  4: '36 30 04 44',
  6: '30 20 02 05 16 36 45 44 33 03',
  9: '43 13 02 01 10 30 41 44 26 16',
};
export const ALPHABET = Object.keys(GLYPHS).join('');

const [WIDTH, HEIGHT, MARGIN] = [200, 70, 14];
/** Two papers, two pale inks, and four dark ones that characters and noise share. A GIF needs a power of two. */
const PALETTE = [0xf7f4ec, 0xece8dc, 0xb9c2cc, 0xccbfb4, 0x1d2b53, 0x4a1c2c, 0x173f35, 0x2b2b2b];
const [FIRST_PALE, FIRST_DARK] = [2, 4];
const [SCRATCHES, SPECKS] = [2, 220];

type Point = readonly [x: number, y: number];

const between = (least: number, most: number): number => least + Math.random() * (most - least);
const inkFrom = (first: number): number => Math.floor(between(first, PALETTE.length));

class Canvas {
  readonly pixels = Array.from({ length: WIDTH * HEIGHT }, () => Math.floor(between(0, FIRST_PALE)));
  readonly #phase = between(0, 2 * Math.PI);

  /** All that is drawn is bent by one ripple. */
  dot([x, y]: Point, radius: number, ink: number): void {
    const [centreX, centreY] = [x + 1.5 * Math.sin(y / 8 + this.#phase), y + 3 * Math.sin(x / 16 + this.#phase)];
    for (let row = Math.max(0, Math.ceil(centreY - radius)); row <= Math.min(HEIGHT - 1, centreY + radius); row++) {
      const reach = Math.sqrt(radius ** 2 - (row - centreY) ** 2);
      const [left, right] = [Math.max(0, Math.ceil(centreX - reach)), Math.min(WIDTH, Math.floor(centreX + reach) + 1)];
      if (left < right) this.pixels.fill(ink, row * WIDTH + left, row * WIDTH + right);
    }
  }

  stroke(points: readonly Point[], radius: number, ink: number): void {
    for (const [index, [toX, toY]] of points.slice(1).entries()) {
      const [x, y] = points[index] as Point;
      const steps = Math.ceil(2 * Math.hypot(toX - x, toY - y));
      for (let step = 0; step <= steps; step++)
        this.dot([x + ((toX - x) * step) / steps, y + ((toY - y) * step) / steps], radius, ink);
    }
  }
}

function drawCharacter(canvas: Canvas, character: string, [centreX, centreY]: Point): void {
  const [angle, scale, ink] = [between(-0.3, 0.3), between(5.6, 6.8), inkFrom(FIRST_DARK)];
  function placed(point: string): Point {
    const [x, y] = [(Number(point[0]) - 2) * scale, (Number(point[1]) - 3) * scale];
    return [centreX + x * Math.cos(angle) - y * Math.sin(angle), centreY + x * Math.sin(angle) + y * Math.cos(angle)];
  }
  for (const stroke of (GLYPHS[character] as string).split(','))
    canvas.stroke(stroke.split(' ').map(placed), between(1.9, 2.4), ink);
}

/** A GIF of some characters of the alphabet, each tilted and bent, among scratches and specks. */
export function drawPicture(text: string): Buffer {
  const canvas = new Canvas();
  const pitch = (WIDTH - 2 * MARGIN) / text.length;
  for (let speck = 0; speck < SPECKS; speck++)
    canvas.dot([between(0, WIDTH), between(0, HEIGHT)], between(0.5, 1.2), inkFrom(FIRST_PALE));
  for (const [index, character] of [...text].entries())
    drawCharacter(canvas, character, [MARGIN + (index + 0.5) * pitch + between(-3, 3), HEIGHT / 2 + between(-5, 5)]);
  for (let scratch = 0; scratch < SCRATCHES; scratch++) {
    const points = [0, WIDTH / 2, WIDTH].map((x): Point => [x, between(10, HEIGHT - 10)]);
    canvas.stroke(points, 0.7, inkFrom(FIRST_DARK));
  }
  const bytes = Buffer.alloc(WIDTH * HEIGHT);
  const gif = new omggif.GifWriter(bytes, WIDTH, HEIGHT, { palette: PALETTE });
  gif.addFrame(0, 0, WIDTH, HEIGHT, canvas.pixels);
  return bytes.subarray(0, gif.end());
}
