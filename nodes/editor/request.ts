import { isRecord } from '../../lib/values/basic';
import { ROUTES } from '../shared/admin-api';
import { t } from './red';

/** Through jQuery and with a bare relative URL, or the editor would add neither its token nor its root. */
export function request<Answer>(path: string, body?: object): Promise<Answer> {
  return new Promise((resolve, reject) => {
    void $.ajax({
      url: `${ROUTES}/${path}`,
      method: body ? 'POST' : 'GET',
      contentType: 'application/json',
      data: body && JSON.stringify(body),
      cache: false,
      success: (answer: Answer) => resolve(answer),
      error: ({ status, responseJSON }) => {
        const answer: unknown = responseJSON;
        const text =
          isRecord(answer) && typeof answer.message === 'string'
            ? answer.message
            : t(status === 401 ? 'notAllowed' : 'noAnswer');
        reject(new Error(text));
      },
    });
  });
}

export const chipPath = (id: string, rest: string): string =>
  `chips/${encodeURIComponent(id)}/${rest}`;
