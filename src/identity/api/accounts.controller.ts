import { Body, Controller, Delete, Get, HttpCode, Param, Post, Query, Res } from '@nestjs/common';
import { type Command, CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiCreatedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import type { AppendResult } from '../../event-sourcing/index.js';
import { ApiIfMatch, etagOf, IfMatch } from '../../fields/index.js';
import { ApiPage, ApiProblems, type Page, WriteResponse } from '../../platform/index.js';
import { ResetPassword } from '../change-password/reset-password.command.js';
import { ChangeAccountRoles } from '../change-roles/change-account-roles.command.js';
import { CreateAccount } from '../create-account/create-account.command.js';
import { AccountView } from '../directory/account.view.js';
import { GetAccount } from '../directory/get-account.query.js';
import { ListAccounts } from '../directory/list-accounts.query.js';
import { DisableAccount } from '../disable-account/disable-account.command.js';
import { EnableAccount } from '../disable-account/enable-account.command.js';
import { GetAccountLink, LinkAccount } from '../provider/link-account.js';
import {
  AccountLinkBody,
  AccountLinkView,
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
  @ApiProblems({
    404: ['student_not_found', 'provider_not_set'],
    409: ['username_taken', 'subject_taken'],
  })
  async create(@Body() body: CreateAccountBody): Promise<CreateAccountResponse> {
    const { username, password, roles, studentId, subject } = body;
    const command = new CreateAccount(username, password, roles, studentId, subject);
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
  async get(
    @Param('accountId') accountId: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<AccountView> {
    const account = await this.queries.execute(new GetAccount(accountId));
    response.setHeader('ETag', etagOf(account));
    return account;
  }

  @Post(':accountId/roles')
  @HttpCode(200)
  @ApiOperation({ operationId: 'changeAccountRoles', summary: "Replace an account's roles" })
  @ApiOkResponse({ type: WriteResponse, description: 'They hold from its next request on.' })
  @ApiProblems({ ...NOT_FOUND, 412: ['precondition_failed'] })
  @ApiIfMatch()
  changeRoles(
    @Param('accountId') accountId: string,
    @Body() { roles }: RolesBody,
    @IfMatch() ifMatch?: string,
  ): Promise<WriteResponse> {
    return this.write(new ChangeAccountRoles(accountId, roles, ifMatch));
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

  @Get(':accountId/link')
  @ApiOperation({ operationId: 'getAccountLink', summary: 'See whether an account is linked' })
  @ApiOkResponse({ type: AccountLinkView, description: 'The provider that it is linked to.' })
  @ApiProblems(NOT_FOUND)
  getLink(@Param('accountId') accountId: string): Promise<AccountLinkView> {
    return this.queries.execute(new GetAccountLink(accountId));
  }

  @Post(':accountId/link')
  @HttpCode(200)
  @ApiOperation({ operationId: 'linkAccount', summary: "Link an account to the provider's user" })
  @ApiOkResponse({ type: WriteResponse, description: 'That user can log in to it, and no other.' })
  @ApiProblems({ 404: ['account_not_found', 'provider_not_set'], 409: ['subject_taken'] })
  link(
    @Param('accountId') accountId: string,
    @Body() { subject }: AccountLinkBody,
  ): Promise<WriteResponse> {
    return this.write(new LinkAccount(accountId, subject));
  }

  @Delete(':accountId/link')
  @ApiOperation({ operationId: 'unlinkAccount', summary: "Remove an account's link" })
  @ApiOkResponse({ type: WriteResponse, description: "All of the account's logins have ended." })
  @ApiProblems(NOT_FOUND)
  unlink(@Param('accountId') accountId: string): Promise<WriteResponse> {
    return this.write(new LinkAccount(accountId, null));
  }

  private async write(command: Command<AppendResult>): Promise<WriteResponse> {
    const { position } = await this.commands.execute(command);
    return { position };
  }
}
