import { Injectable } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiProperty } from '@nestjs/swagger';
import { type CourseView, GetCourses } from '../courses/index.js';
import { DomainError, runInContext, SYSTEM } from '../event-sourcing/index.js';
import { ID, NAME } from '../fields/index.js';
import { GetAccount } from '../identity/index.js';
import { GetStudents, type StudentView } from '../students/index.js';
import { joined } from './joined.js';

/** A student or a course, as a sentence mentions it. */
export class NamedView {
  @ApiProperty(ID) id!: string;
  @ApiProperty(NAME) name!: string;
}

/** Looks up what ids stand for. An id that stands for nothing is left out. */
@Injectable()
export class Names {
  constructor(private readonly queries: QueryBus) {}

  async students(ids: readonly string[]): Promise<Map<string, StudentView>> {
    return new Map(await joined(this.queries, [...new Set(ids)], GetStudents, String));
  }

  async courses(ids: readonly string[]): Promise<Map<string, CourseView>> {
    return new Map(await joined(this.queries, [...new Set(ids)], GetCourses, String));
  }

  /** Accounts are for admins to read, so whoever calls this decides who may see the answer. */
  async usernames(accountIds: readonly string[]): Promise<Map<string, string>> {
    const usernames = new Map<string, string>();
    for (const id of new Set(accountIds)) {
      try {
        const account = await runInContext({ principal: SYSTEM }, () =>
          this.queries.execute(new GetAccount(id)),
        );
        usernames.set(id, account.username);
      } catch (error) {
        if (!(error instanceof DomainError)) throw error;
      }
    }
    return usernames;
  }
}
