import { Body, Controller, HttpCode, Ip, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import {
  ApiAcceptedResponse,
  ApiOkResponse,
  ApiOperation,
  ApiProperty,
  ApiTags,
} from '@nestjs/swagger';
import { IsString } from 'class-validator';
import { ApiProblems, Public, WriteResponse } from '../../platform/index.js';
import { IsNewPassword, IsUsername, NEW_PASSWORD, USERNAME } from '../fields.js';
import { RequestPasswordReset } from '../mailed-links/request-password-reset.js';
import { InspectLink, SetPasswordByLink } from '../mailed-links/use-link.js';

class ResetRequestBody {
  @ApiProperty({ ...USERNAME, description: "A user name, or a student's mail address." })
  @IsUsername()
  username!: string;
}

class LinkBody {
  @ApiProperty({ description: 'What follows the # of the link.' }) @IsString() secret!: string;
}

class LinkPasswordBody extends LinkBody {
  @ApiProperty(NEW_PASSWORD) @IsNewPassword() password!: string;
}

class LinkView {
  @ApiProperty({ enum: ['invitation', 'reset'] }) purpose!: string;
  @ApiProperty(USERNAME) username!: string;
}

class LinkPasswordResponse extends WriteResponse {
  @ApiProperty(USERNAME) username!: string;
}

const DEAD_LINK = { 400: ['invalid_input'], 404: ['link_not_valid'] };

/** The routes behind the links in mail. A secret travels in a body, so no log of URLs holds one. */
@ApiTags('Accounts')
@Public()
@Controller('auth')
export class MailedLinksController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post('password-resets')
  @HttpCode(202)
  @ApiOperation({ operationId: 'requestPasswordReset', summary: 'Ask for a reset link by mail' })
  @ApiAcceptedResponse({ description: 'The same whether or not there is such an account.' })
  @ApiProblems({ 400: ['invalid_input'], 409: ['public_url_not_set'], 429: ['rate_limited'] })
  async requestReset(@Body() { username }: ResetRequestBody, @Ip() address = ''): Promise<object> {
    await this.commands.execute(new RequestPasswordReset(username, address));
    return {};
  }

  @Post('link')
  @HttpCode(200)
  @ApiOperation({ operationId: 'inspectLink', summary: 'See what a mailed link is for' })
  @ApiOkResponse({ type: LinkView, description: 'The link still works.' })
  @ApiProblems(DEAD_LINK)
  inspect(@Body() { secret }: LinkBody): Promise<LinkView> {
    return this.queries.execute(new InspectLink(secret));
  }

  @Post('link/password')
  @HttpCode(200)
  @ApiOperation({ operationId: 'setPasswordByLink', summary: 'Set a password by a mailed link' })
  @ApiOkResponse({ type: LinkPasswordResponse, description: 'The account can log in with it.' })
  @ApiProblems(DEAD_LINK)
  setPassword(@Body() { secret, password }: LinkPasswordBody): Promise<LinkPasswordResponse> {
    return this.commands.execute(new SetPasswordByLink(secret, password));
  }
}
