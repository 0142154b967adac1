import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import type { Progress } from '../../trace/progress.ts';
import { INK, type Drawing, type Face, type PathMark, type Placement, type TextMark } from '../drawing.ts';
import { fontBytes } from '../fonts.ts';
import type { Page } from './pages.ts';

type Pdf = PDFKit.PDFDocument;

const FACES: Face[] = ['sans', 'bold', 'mono'];

function place(pdf: Pdf, { x, y, scale }: Placement): void {
  pdf.transform(scale, 0, 0, scale, x, y);
}

function drawText(pdf: Pdf, { text, x, y, size, face = 'sans', fill = INK.text, anchor }: TextMark): void {
  pdf.font(face).fontSize(size).fillColor(fill);
  const shift = anchor === 'end' ? 1 : anchor === 'middle' ? 0.5 : 0;
  pdf.text(text, x - shift * pdf.widthOfString(text), y, { lineBreak: false, baseline: 'alphabetic' });
}

function drawPath(pdf: Pdf, { path, placed, fill, stroke, lineWidth = 1, dashed }: PathMark): void {
  if (placed) place(pdf, placed);
  if (fill) pdf.fillColor(fill);
  if (stroke) pdf.strokeColor(stroke).lineWidth(lineWidth).lineJoin('round');
  if (dashed) pdf.dash(3, { space: 2 });
  pdf.path(path);
  if (fill && stroke) pdf.fillAndStroke();
  else if (fill) pdf.fill();
  else pdf.stroke();
}

function draw(pdf: Pdf, { marks }: Drawing): void {
  for (const mark of marks) {
    pdf.save();
    if ('drawing' in mark) {
      place(pdf, mark);
      pdf.rect(0, 0, mark.drawing.width, mark.drawing.height).clip();
      draw(pdf, mark.drawing);
    } else {
      if (mark.opacity !== undefined) pdf.fillOpacity(mark.opacity);
      if ('text' in mark) drawText(pdf, mark);
      else if (mark.path !== '') drawPath(pdf, mark);
    }
    pdf.restore();
  }
}

/** Vector pages with their fonts embedded, and a bookmark for each section. */
export function renderPdf(pages: Page[], title: string, progress: Progress): Promise<Buffer> {
  const pdf = new PDFDocument({
    autoFirstPage: false,
    pdfVersion: '1.7',
    lang: 'en',
    displayTitle: true,
    info: { Title: title, Creator: 'Glassbench' },
  });
  for (const face of FACES) pdf.registerFont(face, fontBytes(face));
  for (const [i, page] of pages.entries()) {
    progress(i / pages.length);
    pdf.addPage({ size: [page.width, page.height], margin: 0 });
    for (const section of page.opens) pdf.outline.addItem(section);
    draw(pdf, page);
  }
  pdf.end();
  return buffer(pdf);
}
