import { BUILT_IN_CATALOGS } from '#catalog';
import { catalogHash } from '#forms';

// Stored events and runs name their catalogue by these.
test('no built-in revision has changed', () => {
  expect(Object.fromEntries(BUILT_IN_CATALOGS.map((of) => [of.version, catalogHash(of)]))).toEqual({
    'ts103428-1.2.1': '9696fa5b4d570e5feb52d871b0f5605b5fd91a60dbab048f9031737d60751911',
    'ts103428-1.2.1-r2': '197294959e56fda1a648a6047f5ecb0f354055ee363b8caa05fc7f84b57df14f',
    'ng-ecall-1': '0e9da0b39dd03d6db51c9b9e83297ad8e25194547a94b13d7d103427b2bdeb8e',
  });
});
