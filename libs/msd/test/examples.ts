/** The example message of EN 15722:2020, Annex A.3. */
export const V3_HEX = '0324101A01C614A2873C52ABA870010010089AF166285C59A4C86408FE29C16C01054010F010';
/** Published as the example of EN 15722:2015. It sends its false propulsion flags explicitly. */
export const V2_HEX = '02251C0680E30A51439E2955D43800800437F80A3105669023F8A71166932185B004150043C040';
/** The example message of EN 15722:2011. */
export const V1_HEX =
  '015C0681D54970D65C3597CA0420C41464583ADE68AC52E9BB8413F149C07414FB414F6010180813E82181823230';

export const V3 = {
  msdVersion: 3,
  messageIdentifier: 1,
  control: {
    automaticActivation: true,
    testCall: false,
    positionCanBeTrusted: true,
    vehicleType: 'passengerVehicleCategoryM1',
  },
  vehicleIdentificationNumber: {
    isowmi: 'ECA',
    isovds: 'LLEXAM',
    isovisModelyear: 'P',
    isovisSeqPlant: 'LE02020',
  },
  vehiclePropulsionStorageType: {
    gasolineTankPresent: true,
    dieselTankPresent: false,
    compressedNaturalGas: false,
    liquidPropaneGas: false,
    electricEnergyStorage: true,
    hydrogenStorage: false,
    otherStorage: false,
  },
  timestamp: 1579992331,
  vehicleLocation: { positionLatitude: 187996428, positionLongitude: 18859320 },
  vehicleDirection: 45,
  recentVehicleLocationN1: { latitudeDelta: 0, longitudeDelta: 10 },
  recentVehicleLocationN2: { latitudeDelta: 0, longitudeDelta: 30 },
  numberOfOccupants: 2,
};

const V3_BITS = [...Buffer.from(V3_HEX, 'hex')]
  .map((byte) => byte.toString(2).padStart(8, '0'))
  .join('')
  .slice(0, 301);

/** The version 3 example with bits replaced, last edit first, so that a test needs no encoder. */
export function editedV3(...edits) {
  let bits = V3_BITS;
  for (const [offset, removed, inserted] of edits.sort((a, b) => b[0] - a[0])) {
    bits = bits.slice(0, offset) + inserted.replaceAll(' ', '') + bits.slice(offset + removed);
  }
  const bytes = Uint8Array.from(bits.match(/.{1,8}/g), (byte) => parseInt(byte.padEnd(8, '0'), 2));
  bytes[1] = bytes.length - 2;
  return bytes;
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}
