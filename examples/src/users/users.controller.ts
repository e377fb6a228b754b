import { Body, Controller, Param, Patch, Post } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { IsArray, IsEmail, IsString } from 'class-validator';
import { type AppendResult, currentContext, EventStore, IsValue } from 'rollbook-toolkit';
import { DataSource } from 'typeorm';
import { RegisterUser, RenameUser, TakeFreeName } from './commands.js';
import { Contact } from './contact.js';
import { UserName } from './user-name.js';

class RenameBody {
  @IsValue(UserName) name!: UserName;
}

class RegisterBody extends RenameBody {
  @IsString() userId!: string;
  @IsEmail() email!: string;
}

class WishesBody {
  @IsArray() wishes!: string[];
}

@Controller('users')
export class UsersController {
  constructor(
    private readonly commands: CommandBus,
    private readonly dataSource: DataSource,
    private readonly store: EventStore,
  ) {}

  /** The row and the event commit together, or neither does. */
  @Post()
  register(@Body() { userId, name, email }: RegisterBody): Promise<AppendResult> {
    const contact = { tenant: currentContext().tenant as string, userId, email };
    return this.dataSource.transaction(async (manager) => {
      await manager.upsert(Contact, contact, ['tenant', 'userId']);
      return this.store.joinTransaction(manager, () =>
        this.commands.execute(new RegisterUser(userId, name)),
      );
    });
  }

  @Post(':userId/free-name')
  takeFreeName(
    @Param('userId') userId: string,
    @Body() { wishes }: WishesBody,
  ): Promise<AppendResult & { name: string }> {
    return this.commands.execute(new TakeFreeName(userId, wishes));
  }

  @Patch(':userId')
  rename(@Param('userId') userId: string, @Body() { name }: RenameBody): Promise<AppendResult> {
    return this.commands.execute(new RenameUser(userId, name));
  }
}
