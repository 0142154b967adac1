import { mount } from 'svelte';
import { keepFocusAfterAltGestures } from './alt-key.ts';
import App from './shell/App.svelte';
import { registerFeatures, type Feature } from './shell/features.ts';
import './ui/base.css';

const found = import.meta.glob<Feature>('./*/feature.ts', { eager: true, import: 'feature' });
// The shell's commands, such as Open, lead the menus and the palette.
const { './shell/feature.ts': shell, ...others } = found;
registerFeatures([shell, ...Object.values(others)]);
keepFocusAfterAltGestures();
mount(App, { target: document.body });
