// What `npm run mutate` breaks on purpose, and which tests have to notice.

const PASS_PERCENT = 90;

/**
 * Each group must pass as a whole. Only its own files in test/unit are run, since a mutant that
 * survives costs a run of every test that reaches it.
 */
const GROUPS = {
  ports: {
    sources: ['lib/{panel/ports,features/port}/*.ts', 'lib/panel/{probe,power}.ts'],
    tests: '{port-memory,port-rules,port-safety,port-edges,light,fades,probe,standby,dark,devices}',
  },
  requests: {
    sources: [
      'lib/base/freshness.ts',
      'lib/features/keys/key-feed.ts',
      'nodes/runtime/request-times.ts',
    ],
    tests: '{late-keys,key-feed,port-rules,request-times}',
  },
  codes: { sources: ['lib/features/code/*.ts'], tests: '{code*,dialogs}' },
  notices: {
    sources: ['lib/layers/notices.ts', 'lib/features/display/{notice*,display,memory,restorer}.ts'],
    tests: '{display*,notices,late-keys,countdown,timed-display,pages}',
  },
  menus: { sources: ['lib/features/menu/*.ts'], tests: '{menu*,late-keys,dialogs}' },
  thermostats: {
    sources: ['lib/features/thermostat/*.ts', 'lib/values/temperature.ts'],
    tests: 'thermostat*',
  },
  claims: { sources: ['lib/panel/{claims,topic-memory}.ts'], tests: '{claims,topic-memory}' },
  'named values': { sources: ['lib/panel/named-values.ts'], tests: 'named-values' },
  countdowns: {
    sources: ['lib/features/display/{countdown*,ticker}.ts'],
    tests: '{countdown*,display*,timed-display}',
  },
  memory: { sources: ['lib/memory/*.ts'], tests: 'memory*' },
  'Home Assistant': {
    sources: ['nodes/home-assistant/**/*.ts', 'nodes/display/offered.ts'],
    tests: '{home-assistant/*,offered}',
  },
};

/** The files that can switch a port on. Each must also pass by itself. */
const SWITCHING_FILES = [
  'lib/panel/ports/{ports,rules,command,*memory,output,dimmer,on-time-limit}.ts',
  'lib/panel/{claims,probe,power,topic-memory}.ts',
  'lib/base/freshness.ts',
  'lib/features/{port/{port-control,night},keys/key-feed,code/{attach,code,list,lock,options}}.ts',
  'lib/features/{display/{notice-destination,memory,restorer},menu/{menu,offer,sender}}.ts',
  'lib/features/thermostat/{disabled,load,offer,set-point,thermostat}.ts',
  'lib/values/temperature.ts',
  'lib/memory/{file,reader,replace}.ts',
  'nodes/home-assistant/{device,connection/{broker,inbox},entities/{named-values,panel,port}}.ts',
];

/** These start other processes, which run unbroken code. */
const SKIPPED_TEST_TITLES = /child process|process is killed/;

module.exports = { GROUPS, PASS_PERCENT, SKIPPED_TEST_TITLES, SWITCHING_FILES };
