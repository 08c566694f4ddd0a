import { compareMsds, decodeMsd, encodeMsd, msdFields } from '#msd';
import { V3 } from './examples';

const differences = (sent, received) => compareMsds(sent, received).filter(({ same }) => !same);

test('fields read in degrees, UTC and names', () => {
  expect(Object.fromEntries(msdFields(V3).map(({ label, text }) => [label, text]))).toMatchObject({
    Activation: 'automatic',
    'Call type': 'emergency',
    'Vehicle type': 'passenger car (M1)',
    VIN: 'ECALLEXAMPLE02020',
    'Energy storage': 'gasoline, electric',
    Time: '2020-01-25 22:45:31 UTC',
    Latitude: '52.2212300° N',
    Longitude: '5.2387000° E',
    Direction: '90°',
    'Location N2, from N1': '0.0″ N, 3.0″ E',
  });
});

test('a message equals itself after the wire, however it was spelt', () => {
  const sent = {
    ...V3,
    control: { ...V3.control, vehicleType: 'M1' },
    vehiclePropulsionStorageType: { dieselTankPresent: true },
    optionalAdditionalData: { oid: '8.1', data: 'cafe' },
    unknownExtensions: [],
  };
  expect(differences(sent, decodeMsd(encodeMsd(sent)))).toEqual([]);
});

test('one milliarcsecond, a sign and a missing field each show', () => {
  const vehicleLocation = { positionLatitude: 187996429, positionLongitude: -18859320 };
  expect(differences(V3, { ...V3, vehicleLocation, numberOfOccupants: undefined })).toMatchObject([
    { path: 'vehicleLocation.positionLatitude', sent: '52.2212300° N', received: '52.2212303° N' },
    { path: 'vehicleLocation.positionLongitude', sent: '5.2387000° E', received: '5.2387000° W' },
    { path: 'numberOfOccupants', sent: '2', received: null },
  ]);
});

test('the same content in version 2 differs in its version alone', () => {
  const { numberOfOccupants, ...rest } = V3;
  const v2 = decodeMsd(encodeMsd({ ...rest, msdVersion: 2, numberOfPassengers: numberOfOccupants }));
  expect(differences(V3, v2).map(({ path }) => path)).toEqual(['msdVersion']);
});
