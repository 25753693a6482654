import { html } from 'hono/html';
import { lanesOf } from '../../../core/demo/steps.ts';
import type { Page } from '../../console/page.ts';
import { badge, code, counted, heading, muted, notice, section, table } from '../../console/parts.ts';
import type { Demo } from '../demo.ts';
import { KIND_NAMES } from './frame.ts';

export function homePage(demo: Demo): Page {
  const { site } = demo;
  const lanes = lanesOf(site);
  const systems = site.systems.filter(({ enabled }) => enabled);
  const rows = systems.map(({ id, kind, builtIn }) => [
    html`<strong>${id}</strong>`,
    html`<span class="nowrap">${KIND_NAMES[kind]} ${builtIn && badge('built in', 'accent')}</span>`,
    lanes.flatMap(({ system, steps }) => (system.id === id ? steps.map(({ label }) => label) : [])).join(' · ') ||
      'Nothing',
  ]);
  const [latest] = demo.visits({ limit: 1 });
  const hasBuiltIn = systems.some(({ builtIn }) => builtIn);
  return {
    title: 'Home',
    header: heading(
      'One registration, a whole hospital network',
      'Register an invented patient, and xdskit tells every system of this site: HL7 messages, an imaging study, and documents shared by IHE XDS.',
    ),
    body: html`${
        site.problems.length > 0 &&
        notice(
          'warning',
          `This site has ${counted(site.problems.length, 'problem')}.`,
          html`<a href="/configuration">See the configuration.</a>`,
        )
      }
      <ol class="tour">
        <li>
          <h2>Register a patient</h2>
          <p>A family name is enough. The IDs and the address are made up for you.</p>
          <a class="button" href="/registration">Register a patient</a>
        </li>
        <li>
          <h2>Watch it go out</h2>
          <p>The dashboard shows each delivery as it is acknowledged, and the cause when one fails.</p>
          <a class="button quiet" href="/dashboard">Open the dashboard</a>
        </li>
        <li>
          <h2>${hasBuiltIn ? 'See what arrived' : 'Read the exchanges'}</h2>
          <p>
            ${
              hasBuiltIn
                ? 'The built-in systems keep what they get. Read the messages, look at the images and open the report.'
                : 'Each registration has a page with every HL7 message and its reply.'
            }
          </p>
          ${
            latest
              ? html`<a class="button quiet" href="/arrivals/${latest.number}">See the latest registration</a>`
              : html`<span class="muted">Nothing has been sent yet.</span>`
          }
        </li>
      </ol>
      ${section(
        'systems',
        'What each system gets',
        rows.length > 0 ? table(['System', 'Role', 'Gets'], rows) : muted('No system is enabled in config.xml.'),
      )}
      ${section(
        'next',
        'Going further',
        html`<p>To register many patients, upload a CSV or XML file as a <a href="/batch">batch</a>.</p>
          <p>
            To send to systems of your own, write the example out with ${code('xdskit demo init my-site')}, put their
            addresses in its ${code('config.xml')}, and run ${code('xdskit demo serve --dir my-site')}.
          </p>`,
      )}`,
  };
}
