import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Contact } from './contact.js';
import { UsersController } from './users.controller.js';
import { Users } from './users.js';

@Module({
  imports: [TypeOrmModule.forFeature([Contact])],
  controllers: [UsersController],
  providers: [Users],
})
export class UsersModule {}
