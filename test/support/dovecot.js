import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, inject, onTestFinished } from 'vitest';
import { libraryEnvironment } from '../../src/store/server/debian.ts';
import { freePort, scratchFolder } from './product.js';

export const IMAP_PASSWORD = 'p@ss word';

/** Dovecot will not read mail as root, so root runs it as nobody. */
function runner() {
  const id = (flag) => execFileSync('id', [flag, ...(process.getuid() === 0 ? ['nobody'] : [])], { encoding: 'utf8' });
  return { uid: Number(id('-u')), gid: Number(id('-g')), user: id('-un').trim(), group: id('-gn').trim() };
}

const configuration = ({ root, folder, port, user, group }) => `
base_dir = ${folder}/run
state_dir = ${folder}/state
libexec_dir = ${root}/usr/lib/dovecot
mail_plugin_dir = ${root}/usr/lib/dovecot/modules
import_environment = LD_LIBRARY_PATH
log_path = ${folder}/log
mail_location = maildir:${folder}/mail
maildir_very_dirty_syncs = no
mailbox_idle_check_interval = 1 secs
protocols = imap
listen = 127.0.0.1
ssl = no
disable_plaintext_auth = no
auth_mechanisms = plain xoauth2
auth_failure_delay = 0
first_valid_uid = 1
default_login_user = ${user}
default_internal_user = ${user}
default_internal_group = ${group}
passdb {
  driver = passwd-file
  args = ${folder}/passwords
}
userdb {
  driver = static
  args = uid=${user} gid=${group} home=${folder}
}
service anvil {
  chroot =
}
service imap-login {
  chroot =
  inet_listener imap {
    port = ${port}
  }
  inet_listener imaps {
    port = 0
  }
}
`;

const greets = (port) =>
  new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1');
    socket.on('error', () => {}).on('close', () => resolve(false));
    socket.setTimeout(2000, () => socket.destroy());
    socket.on('data', (greeting) => {
      resolve(greeting.includes('* OK [CAPABILITY'));
      socket.destroy();
    });
  });

/** A real IMAP server on loopback, with one mailbox that the test delivers to as a mail server would. */
export async function startDovecot() {
  let root = inject('dovecot');
  if (!root) throw new Error('The mail tests fetch Dovecot with apt-get. Run them on Debian or Ubuntu.');
  const folder = scratchFolder();
  const { uid, gid, user, group } = runner();
  if (uid !== process.getuid()) {
    // Root's cache is closed to other users.
    const parts = ['usr', 'lib'].map((part) => join(root, part)).filter((path) => fs.existsSync(path));
    root = join(folder, 'programs');
    fs.mkdirSync(root);
    execFileSync('cp', ['-a', ...parts, root]);
  }
  const port = await freePort();
  const [file, maildir] = [join(folder, 'dovecot.conf'), join(folder, 'mail')];
  const write = (path, content) => {
    fs.writeFileSync(path, content);
    fs.chownSync(path, uid, gid);
  };
  for (const path of [folder, maildir, ...['new', 'cur', 'tmp'].map((name) => join(maildir, name))]) {
    fs.mkdirSync(path, { recursive: true });
    fs.chownSync(path, uid, gid);
  }
  write(file, configuration({ root, folder, port, user, group }));
  write(join(folder, 'passwords'), `iou:{PLAIN}${IMAP_PASSWORD}\n`);
  const { LD_LIBRARY_PATH } = await libraryEnvironment(root);
  const env = { LD_LIBRARY_PATH: `${LD_LIBRARY_PATH}:${root}/usr/lib/dovecot/modules/old-stats` };
  let [running, serial] = [undefined, 0];
  const flagsOf = (name) =>
    fs
      .readdirSync(join(maildir, 'cur'))
      .find((each) => each.startsWith(name))
      ?.split(':2,')[1] ?? '';

  const dovecot = {
    port,
    url: `imap://iou:${encodeURIComponent(IMAP_PASSWORD)}@127.0.0.1:${port}`,
    log: () => (fs.existsSync(join(folder, 'log')) ? fs.readFileSync(join(folder, 'log'), 'utf8') : ''),
    async start() {
      const run = join(folder, 'run');
      fs.rmSync(run, { recursive: true, force: true });
      fs.rmSync(join(folder, 'log'), { force: true });
      fs.mkdirSync(run);
      fs.chownSync(run, uid, gid);
      // Where the relocated library looks for its modules.
      fs.symlinkSync(join(root, 'usr'), join(run, '.usr'));
      // Left to itself, it would look for doveconf in /usr/bin.
      const master = [join(root, 'usr/sbin/dovecot'), '-F', '-c', file];
      const args = ['-f', 'service=master', '-c', file, '-m', 'master', '-e', ...master];
      const child = spawn(join(root, 'usr/bin/doveconf'), args, { env, uid, gid, cwd: folder, detached: true });
      let complaints = '';
      child.stderr.on('data', (chunk) => (complaints += chunk));
      running = { child, ended: once(child, 'exit') };
      const trouble = () => complaints + dovecot.log();
      await expect.poll(async () => child.exitCode !== null || /Fatal/.test(trouble()) || greets(port)).toBe(true);
      expect(trouble()).not.toContain('Fatal');
    },
    /** With no goodbye to its clients. */
    async kill() {
      if (!running) return;
      const { child, ended } = running;
      running = undefined;
      if (child.exitCode === null) process.kill(-child.pid, 'SIGKILL');
      await ended;
      await expect.poll(() => greets(port)).toBe(false);
    },
    /** Gives a function for the mail's Maildir flags: S is seen, and F flagged. */
    deliver(source, arrived = new Date()) {
      const name = `${1_000_000_000 + ++serial}.test`;
      const draft = join(maildir, 'tmp', name);
      write(draft, source);
      fs.utimesSync(draft, arrived, arrived);
      fs.renameSync(draft, join(maildir, 'new', name));
      return () => flagsOf(name);
    },
    uidValidity: () => Number(/ V(\d+)/.exec(fs.readFileSync(join(maildir, 'dovecot-uidlist'), 'utf8'))[1]),
    /** As a restore from backup does: every mail is unseen again, under another UIDVALIDITY. Kill it first. */
    rebuild() {
      const next = dovecot.uidValidity() + 1000;
      for (const name of fs.readdirSync(maildir)) if (name.startsWith('dovecot')) fs.rmSync(join(maildir, name));
      write(join(maildir, 'dovecot-uidlist'), `3 V${next} N1\n`);
      for (const name of fs.readdirSync(join(maildir, 'cur')))
        fs.renameSync(join(maildir, 'cur', name), join(maildir, 'new', name.split(':')[0]));
    },
  };
  onTestFinished(() => dovecot.kill());
  await dovecot.start();
  return dovecot;
}
