// What a block of the docs may use if it shows no imports.
export { Injectable, Module } from '@nestjs/common';
export { APP_FILTER, APP_PIPE } from '@nestjs/core';
export { Command, CommandHandler, EventsHandler, ofType, Query, Saga } from '@nestjs/cqrs';
export { getDataSourceToken, TypeOrmModule } from '@nestjs/typeorm';
export * from 'rollbook';
export * from 'rollbook/testing';
export { map, mergeMap, Observable } from 'rxjs';
export { DataSource } from 'typeorm';
