import hljs from 'highlight.js/lib/core';
import typescript from 'highlight.js/lib/languages/typescript';
import katex from 'katex';
import MarkdownIt from 'markdown-it';
import katexPlugin from '@vscode/markdown-it-katex';
import { Html } from '../../notebook/html.js';

hljs.registerLanguage('typescript', typescript);

/** A report writes all its pages again as each folder ends. */
function remembering(render: (text: string) => string): (text: string) => Html {
  const known = new Map<string, Html>();
  return (text) => {
    const markup = known.get(text) ?? new Html(render(text));
    known.set(text, markup);
    return markup;
  };
}

export const highlight = remembering((code) => hljs.highlight(code, { language: 'typescript' }).value);

// Raw HTML in a notebook's prose is shown as text.
const markdown = MarkdownIt({
  html: false,
  highlight: (code, language) => (hljs.getLanguage(language) ? highlight(code).markup : ''),
}).use(katexPlugin.default, { katex });

/** Prose with typeset equations. A link to a notebook leads to that notebook's page. */
export const renderMarkdown = remembering((text) =>
  markdown.render(text).replace(/(<a href="[^":]*)\.ipynb(?=["#])/g, '$1.html'),
);
