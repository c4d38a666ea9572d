const bcrypt = require('bcryptjs');

const PASSWORD = 'test-password';
const user = (username, permissions) => ({
  username,
  permissions,
  password: bcrypt.hashSync(PASSWORD, 4),
});

/** An editor under its own root, with one user who may do anything and one who may only look. */
const LOCKED = {
  httpAdminRoot: '/admin',
  adminAuth: { type: 'credentials', users: [user('admin', '*'), user('viewer', 'read')] },
};

async function authorization(server, username) {
  const { access_token: token } = await server.json('auth/token', {
    client_id: 'node-red-admin',
    grant_type: 'password',
    scope: username === 'admin' ? '*' : 'read',
    username,
    password: PASSWORD,
  });
  return { authorization: `Bearer ${token}` };
}

module.exports = { LOCKED, PASSWORD, authorization };
