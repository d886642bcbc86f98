#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../core/errors.js';
import { packageVersion } from '../host/node/installation.js';
import { exitOnSignals } from '../host/node/signals.js';
import { addAgents } from './agents.js';
import { addBacktest } from './backtest.js';
import { addBatch } from './batch.js';
import { addFit } from './fit.js';
import { addForecast } from './forecast.js';
import { addGrade } from './grade.js';
import { addInit } from './init.js';
import { addKernel } from './kernel.js';
import { addLab } from './lab.js';
import { addLag } from './lag.js';
import { addNetwork } from './network.js';
import { addOpen } from './open.js';
import { addRead } from './read.js';
import { addReproduce } from './reproduce.js';
import { addRt } from './rt.js';
import { addSimulate } from './simulate.js';
import { guardStdout } from './stdout.js';

// The system ends no container's first process on a signal.
if (process.pid === 1) exitOnSignals();
guardStdout();

const program = new Command('outbreak')
  .description('Rebuilds published models of COVID-19 in Europe and scores every number.')
  .version(packageVersion())
  .exitOverride();
for (const add of [
  addReproduce,
  addRead,
  addFit,
  addForecast,
  addRt,
  addLag,
  addBacktest,
  addSimulate,
  addNetwork,
  addAgents,
  addBatch,
  addLab,
  addOpen,
  addGrade,
  addInit,
  addKernel,
])
  add(program);

try {
  await program.parseAsync();
} catch (error) {
  // Commander has printed its own message.
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
  console.error(error instanceof InputError ? `error: ${error.message}` : error);
  process.exit(error instanceof InputError ? 2 : 1);
}
