import { Module } from '@nestjs/common';
import { UsersController } from './users.controller.js';
import { Users } from './users.js';

@Module({ controllers: [UsersController], providers: [Users] })
export class UsersModule {}
