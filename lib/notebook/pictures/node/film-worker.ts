// On a thread of its own, as the video encoder takes over the error handlers of whatever loads it.
import encoders from 'h264-mp4-encoder';
import { Resvg } from '@resvg/resvg-js';
import { AGENT_COLOURS, GROUP_NAMES, NIGHT, paintFrame } from '../../../charts/agent-pictures.js';
import { unpackFilm } from '../../../charts/film.js';
import type { Pixels } from '../../../core/pixels.js';
import { serve } from '../../../host/threads.js';
import { html } from '../../html.js';
import type { FilmTask } from '../pictures.js';
import { FONT_OPTIONS } from './fonts.js';
import { encodePng } from './png.js';

const WIDTH = 600;
const STRIP = 72;
const DAYS_A_SECOND = 10;

function strip(width: number, caption: string, { colours, warning = '' }: FilmTask): Uint8Array {
  const keys = GROUP_NAMES.map(
    (name, k) =>
      html`<rect x="${12 + 130 * k}" y="33" width="12" height="12" fill="${AGENT_COLOURS[colours][k]}" />
        <text x="${30 + 130 * k}" y="44" font-size="13">${name}</text>`,
  );
  const svg = html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${STRIP}" fill="#fff">
    <text x="12" y="22" font-size="16">${caption}</text>
    ${keys}
    <text x="12" y="64" font-size="13" fill="#ffd166">${warning}</text>
  </svg>`;
  return new Resvg(svg.markup, { font: FONT_OPTIONS, background: NIGHT }).render().pixels;
}

/** The map under its caption, with even sides, which the video needs. */
function* framePictures(task: FilmTask): Generator<Pixels> {
  const { backdrop, frames } = unpackFilm(task.film);
  const zoom = Math.max(1, Math.round(WIDTH / Math.max(backdrop.columns, backdrop.rows)));
  for (const [day, frame] of frames.entries()) {
    const map = paintFrame(backdrop, frame, task.colours, zoom);
    const [width, height] = [Math.max(map.width, 480), STRIP + map.height].map((side) => side + (side % 2));
    const data = new Uint8Array(4 * width * height);
    data.set(strip(width, task.film.captions[day], task));
    new Uint32Array(data.buffer).fill(new Uint32Array(data.buffer)[0], width * STRIP);
    for (let row = 0; row < map.height; row++) {
      data.set(map.data.subarray(4 * row * map.width, 4 * (row + 1) * map.width), 4 * width * (STRIP + row));
    }
    yield { width, height, data };
  }
}

async function video(task: FilmTask): Promise<Uint8Array> {
  const encoder = await encoders.createH264MP4Encoder();
  let started = false;
  for (const { width, height, data } of framePictures(task)) {
    if (!started)
      Object.assign(encoder, {
        width,
        height,
        frameRate: DAYS_A_SECOND,
        quantizationParameter: 26,
        speed: 8,
        groupOfPictures: 50,
      }).initialize();
    started = true;
    encoder.addFrameRgba(data);
  }
  encoder.finalize();
  const bytes = encoder.FS.readFile(encoder.outputFilename);
  // The thread may go on to another video.
  encoder.FS.unlink(encoder.outputFilename);
  encoder.delete();
  return bytes;
}

async function renderFilm(task: FilmTask): Promise<Uint8Array[]> {
  if (task.format === 'mp4') return [await video(task)];
  return Array.from(framePictures(task), (picture) => encodePng(picture, 1));
}

export const FILM_TASKS = { renderFilm };

export default serve(FILM_TASKS);
