import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';

const EC = 'ec -pkeyopt ec_paramgen_curve:P-256';

/** `openssl ts` behind HTTP on loopback, below an intermediate and a root. Set `answer` to make it misbehave. */
export async function startAuthority({ folder, exec }) {
  const openssl = (line) => exec('openssl', ...line.split(' '));
  const certify = (name, algorithm, rest) =>
    openssl(
      `req -x509 -newkey ${algorithm} -nodes -keyout ${name}.key -out ${name}.crt -subj /CN=${name}${rest}`,
    );
  const leaf =
    ' -CA Middle.crt -CAkey Middle.key -addext basicConstraints=CA:false -addext extendedKeyUsage=critical,timeStamping';
  certify('Root', EC, '');
  certify('Middle', EC, ' -CA Root.crt -CAkey Root.key');
  certify('Clock', EC, leaf);
  certify('RsaClock', 'rsa:2048', leaf);
  const section = (name, certificateHash, digests = 'sha256, sha384') =>
    `serial = serial\nsigner_cert = ${name}.crt\nsigner_key = ${name}.key\ncerts = Middle.crt\nsigner_digest = sha256\n` +
    `default_policy = 1.2.3.4\ndigests = ${digests}\ness_cert_id_alg = ${certificateHash}\n`;
  writeFileSync(
    join(folder, 'tsa.cnf'),
    `[ec]\n${section('Clock', 'sha256')}[rsa]\n${section('RsaClock', 'sha1')}[choosy]\n${section('Clock', 'sha256', 'sha512')}`,
  );

  const server = createServer(async (request, response) => {
    authority.requests.push(request.headers);
    authority.answer(await buffer(request), response);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const authority = {
    url: `http://127.0.0.1:${server.address().port}/stamp`,
    root: readFileSync(join(folder, 'Root.crt')),
    requests: [],
    reply(query, name = 'ec') {
      writeFileSync(join(folder, 'query.tsq'), query);
      return openssl(`ts -reply -config tsa.cnf -section ${name} -queryfile query.tsq`);
    },
    behave: () => void (authority.answer = (query, response) => response.end(authority.reply(query))),
    stop: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
  authority.behave();
  return authority;
}
