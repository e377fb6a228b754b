// package.json pins 1.5.1, which has no types: 1.6.0 needs Node-API 10, and crashes Node 20.
declare module 'fs-native-extensions' {
  export function tryLock(descriptor: number): boolean;
}
