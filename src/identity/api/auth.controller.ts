import { Body, Controller, Get, HttpCode, Ip, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  ApiProblems,
  AuthorisedOnBus,
  Public,
  Settings,
  WriteResponse,
} from '../../platform/index.js';
import { ChangePassword } from '../change-password/change-password.command.js';
import { CallerView } from '../directory/account.view.js';
import { GetCaller } from '../directory/get-caller.query.js';
import { LogIn } from '../log-in/log-in.command.js';
import { LogOut } from '../log-out/log-out.command.js';
import { ChangePasswordBody, LogInBody, LogInResponse, SignInMethods } from './auth.dto.js';

@ApiTags('Accounts')
@AuthorisedOnBus()
@Controller('auth')
export class AuthController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
    private readonly settings: Settings,
  ) {}

  @Public()
  @Get('methods')
  @ApiOperation({ operationId: 'getSignInMethods', summary: 'See the ways to log in' })
  @ApiOkResponse({ type: SignInMethods, description: 'What is set up.' })
  methods(): SignInMethods {
    const { oidc, publicUrl } = this.settings;
    return { providerUrl: oidc ? `${publicUrl}/auth/oidc/login` : null, mailedLinks: !!publicUrl };
  }

  @Public()
  @Post('login')
  @HttpCode(200)
  @ApiOperation({ operationId: 'logIn', summary: 'Get a token for a user name and a password' })
  @ApiOkResponse({ type: LogInResponse, description: 'The token.' })
  @ApiProblems({ 400: ['invalid_input'], 401: ['unauthenticated'], 429: ['rate_limited'] })
  logIn(@Body() { username, password }: LogInBody, @Ip() address = ''): Promise<LogInResponse> {
    return this.commands.execute(new LogIn(username, password, address));
  }

  @Post('logout')
  @HttpCode(200)
  @ApiOperation({ operationId: 'logOut', summary: "End this token's login" })
  @ApiOkResponse({ type: WriteResponse, description: 'The token works on no instance.' })
  async logOut(): Promise<WriteResponse> {
    const { position } = await this.commands.execute(new LogOut());
    return { position };
  }

  @Post('password')
  @HttpCode(200)
  @ApiOperation({ operationId: 'changePassword', summary: 'Change your own password' })
  @ApiOkResponse({ type: WriteResponse, description: "All of the account's logins have ended." })
  async changePassword(
    @Body() { currentPassword, newPassword }: ChangePasswordBody,
    @Ip() address = '',
  ): Promise<WriteResponse> {
    const command = new ChangePassword(currentPassword, newPassword, address);
    const { position } = await this.commands.execute(command);
    return { position };
  }

  @Get('me')
  @ApiOperation({ operationId: 'getCaller', summary: 'See whose token this is' })
  @ApiOkResponse({ type: CallerView, description: 'The caller.' })
  me(): Promise<CallerView> {
    return this.queries.execute(new GetCaller());
  }
}
