import { Body, Controller, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { type Command, CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiCreatedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { AppendResult } from '../../event-sourcing/index.js';
import { ApiPage, ApiProblems, type Page, WriteResponse } from '../../platform/index.js';
import { ResetPassword } from '../change-password/reset-password.command.js';
import { ChangeAccountRoles } from '../change-roles/change-account-roles.command.js';
import { CreateAccount } from '../create-account/create-account.command.js';
import { AccountView } from '../directory/account.view.js';
import { GetAccount } from '../directory/get-account.query.js';
import { ListAccounts } from '../directory/list-accounts.query.js';
import { DisableAccount } from '../disable-account/disable-account.command.js';
import { EnableAccount } from '../disable-account/enable-account.command.js';
import {
  CreateAccountBody,
  CreateAccountResponse,
  ListAccountsParams,
  ResetPasswordBody,
  RolesBody,
} from './accounts.dto.js';

const NOT_FOUND = { 404: ['account_not_found'] };

@ApiTags('Accounts')
@Controller('accounts')
export class AccountsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post()
  @ApiOperation({ operationId: 'createAccount', summary: 'Create an account' })
  @ApiCreatedResponse({ type: CreateAccountResponse, description: 'The account can log in.' })
  @ApiProblems({ 404: ['student_not_found'], 409: ['username_taken'] })
  async create(@Body() body: CreateAccountBody): Promise<CreateAccountResponse> {
    const command = new CreateAccount(body.username, body.password, body.roles, body.studentId);
    const { accountId, position } = await this.commands.execute(command);
    return { accountId, position };
  }

  @Get()
  @ApiOperation({ operationId: 'listAccounts', summary: 'List or find accounts, oldest first' })
  @ApiPage(AccountView)
  list(@Query() params: ListAccountsParams): Promise<Page<AccountView>> {
    return this.queries.execute(new ListAccounts(params));
  }

  @Get(':accountId')
  @ApiOperation({ operationId: 'getAccount', summary: 'Get an account' })
  @ApiOkResponse({ type: AccountView, description: 'The account.' })
  @ApiProblems(NOT_FOUND)
  get(@Param('accountId') accountId: string): Promise<AccountView> {
    return this.queries.execute(new GetAccount(accountId));
  }

  @Post(':accountId/roles')
  @HttpCode(200)
  @ApiOperation({ operationId: 'changeAccountRoles', summary: "Replace an account's roles" })
  @ApiOkResponse({ type: WriteResponse, description: 'They hold from its next request on.' })
  @ApiProblems(NOT_FOUND)
  changeRoles(
    @Param('accountId') accountId: string,
    @Body() { roles }: RolesBody,
  ): Promise<WriteResponse> {
    return this.write(new ChangeAccountRoles(accountId, roles));
  }

  @Post(':accountId/password')
  @HttpCode(200)
  @ApiOperation({ operationId: 'resetPassword', summary: "Set an account's password" })
  @ApiOkResponse({ type: WriteResponse, description: "All of the account's logins have ended." })
  @ApiProblems(NOT_FOUND)
  resetPassword(
    @Param('accountId') accountId: string,
    @Body() { password }: ResetPasswordBody,
  ): Promise<WriteResponse> {
    return this.write(new ResetPassword(accountId, password));
  }

  @Post(':accountId/disabling')
  @HttpCode(200)
  @ApiOperation({ operationId: 'disableAccount', summary: 'Disable an account' })
  @ApiOkResponse({
    type: WriteResponse,
    description: 'Its logins have ended, and it gets no more.',
  })
  @ApiProblems(NOT_FOUND)
  disable(@Param('accountId') accountId: string): Promise<WriteResponse> {
    return this.write(new DisableAccount(accountId));
  }

  @Post(':accountId/enabling')
  @HttpCode(200)
  @ApiOperation({ operationId: 'enableAccount', summary: 'Enable a disabled account' })
  @ApiOkResponse({ type: WriteResponse, description: 'The account can log in.' })
  @ApiProblems(NOT_FOUND)
  enable(@Param('accountId') accountId: string): Promise<WriteResponse> {
    return this.write(new EnableAccount(accountId));
  }

  private async write(command: Command<AppendResult>): Promise<WriteResponse> {
    const { position } = await this.commands.execute(command);
    return { position };
  }
}
