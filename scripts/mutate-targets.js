// What `npm run mutate` breaks on purpose, and which tests have to notice.

const PASS_PERCENT = 90;

/** Each group must pass as a whole. */
const GROUPS = {
  ports: [
    'lib/**/{ports,port-*,old-port-*,output,dimmer,on-time-limit,light*,night,curve,probe,power}.ts',
    'lib/**/{freshness,key-feed}.ts',
  ],
  codes: ['lib/**/code*.ts'],
  notices: ['lib/**/{notice*,display}.ts'],
  menus: ['lib/**/menu*.ts'],
  countdowns: ['lib/**/{countdown*,ticker}.ts'],
  memory: ['lib/**/memory*.ts'],
  'Home Assistant': ['nodes/home-assistant/*.ts'],
};

/** The files that can switch a port on. Each must also pass by itself. */
const SWITCHING_FILES = [
  'lib/**/{ports,port-*,output,dimmer,on-time-limit,light,night,probe,power}.ts',
  'lib/**/{freshness,key-feed,code,code-lock,code-options,notice-outlet,menu,memory*}.ts',
  'nodes/home-assistant/{broker,device,*-entities}.ts',
];

/** Every other unit test runs. These are slow, start other processes, or test other code. */
const SKIPPED_TEST_FILES = [
  '**/*soak*',
  '**/{docs,exit,library,structure,types}.test.js',
  '**/{bu9798,frame-chips,hardware,models,round-trip,sanyo,simulator,wiring}.test.js',
  '**/{feed,glass-tools,import,numbers,pasted-tables,readings,text}.test.js',
];
const SKIPPED_TEST_TITLES = /child process|process is killed/;

module.exports = {
  GROUPS,
  PASS_PERCENT,
  SKIPPED_TEST_FILES,
  SKIPPED_TEST_TITLES,
  SWITCHING_FILES,
};
