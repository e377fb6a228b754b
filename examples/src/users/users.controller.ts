import { Body, Controller, Param, Patch, Post } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { IsString } from 'class-validator';
import { type AppendResult, IsValue } from 'rollbook-toolkit';
import { RegisterUser, RenameUser } from './commands.js';
import { UserName } from './user-name.js';

class RenameBody {
  @IsValue(UserName) name!: UserName;
}

class RegisterBody extends RenameBody {
  @IsString() userId!: string;
}

@Controller('users')
export class UsersController {
  constructor(private readonly commands: CommandBus) {}

  @Post()
  register(@Body() { userId, name }: RegisterBody): Promise<AppendResult> {
    return this.commands.execute(new RegisterUser(userId, name));
  }

  @Patch(':userId')
  rename(@Param('userId') userId: string, @Body() { name }: RenameBody): Promise<AppendResult> {
    return this.commands.execute(new RenameUser(userId, name));
  }
}
