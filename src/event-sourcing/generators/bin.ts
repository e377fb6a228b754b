#!/usr/bin/env node
// The program of the package rollbook-toolkit, which has no service and so only generates.
import { Module } from '@nestjs/common';
import { runCli } from '../operations/cli/cli.js';
import { GENERATE } from './generate.cli.js';

@Module({})
class NoCommands {}

const program = { name: 'rollbook', module: NoCommands, standaloneCommands: [GENERATE] };
void runCli(program).then((code) => (process.exitCode = code));
