import { createRemoteJWKSet, errors, jwtVerify, type JWTVerifyGetKey } from 'jose';
import * as z from 'zod';
import type { CompanyConfig } from '../../config/access';
import { isTephraError, TephraError } from '../../errors';
import { log } from '../../log';
import { askProvider, discover, type IssuerMetadata, PROVIDER_PATIENCE_MS } from '../discovery';
import type { Claims } from '../identity';

const CLOCK_TOLERANCE_SECONDS = 5;
/** How long the issuer's keys are cached. Tokens keep working for this long if the issuer goes down. */
const KEYS_MS = 5 * 60_000;
const ALGORITHMS = ['RS', 'PS', 'ES']
  .flatMap((kind) => [256, 384, 512].map((bits) => kind + bits))
  .concat('EdDSA');
/** These errors of jose's mean that the issuer failed. Any other means that the token is bad. */
const ISSUER_FAULTS = ['ERR_JOSE_GENERIC', 'ERR_JWKS_TIMEOUT', 'ERR_JWKS_INVALID'];

const introspection = z.looseObject({
  active: z.boolean(),
  aud: z.union([z.string(), z.array(z.string())]).optional(),
  exp: z.number().optional(),
});

export function refuseCompanyToken(why: string): TephraError {
  return new TephraError(
    'unauthorized',
    `The token ${why}. Get a new one from your company's sign-in service.`,
  );
}

/** Checks tokens against the company's authorization server. */
export class CompanyIssuer {
  private metadata: Promise<IssuerMetadata> | undefined;
  private keys: JWTVerifyGetKey | undefined;

  constructor(readonly config: CompanyConfig) {}

  /** Returns a token's claims. Throws unless it is valid and meant for this server. */
  async check(token: string): Promise<Claims> {
    const { client, issuer } = this.config;
    try {
      const metadata = await this.discovered();
      return await (client ? this.introspect(token, metadata, client) : this.verify(token, metadata));
    } catch (error) {
      if (isTephraError(error)) throw error;
      log.warn({ issuer, cause: String(error) }, 'A token could not be checked');
      // Not a 401, on which a client would throw away a token that may be good.
      throw new TephraError(
        'busy',
        "The token's issuer is not answering, so the token cannot be checked. Try again later.",
      );
    }
  }

  private discovered(): Promise<IssuerMetadata> {
    return (this.metadata ??= discover(this.config.issuer).catch((error: unknown) => {
      this.metadata = undefined;
      throw error;
    }));
  }

  private async verify(token: string, { issuer, jwks_uri }: IssuerMetadata): Promise<Claims> {
    if (!jwks_uri) throw new Error('The issuer names no jwks_uri');
    this.keys ??= createRemoteJWKSet(new URL(jwks_uri), {
      timeoutDuration: PROVIDER_PATIENCE_MS,
      cacheMaxAge: KEYS_MS,
      cooldownDuration: 5000,
    });
    const { payload } = await jwtVerify(token, this.keys, {
      issuer,
      audience: this.config.audience,
      algorithms: ALGORITHMS,
      requiredClaims: ['exp'],
      clockTolerance: CLOCK_TOLERANCE_SECONDS,
    }).catch((error: unknown) => {
      if (!(error instanceof errors.JOSEError) || ISSUER_FAULTS.includes(error.code)) throw error;
      if (error instanceof errors.JWTExpired) throw refuseCompanyToken('has expired');
      const claim = error instanceof errors.JWTClaimValidationFailed && error.claim;
      throw refuseCompanyToken(claim ? `has the wrong "${claim}"` : 'is not valid');
    });
    return payload;
  }

  private async introspect(
    token: string,
    { issuer, introspection_endpoint }: IssuerMetadata,
    { id, secret }: { id: string; secret: string },
  ): Promise<Claims> {
    if (!introspection_endpoint) throw new Error('The issuer names no introspection_endpoint');
    const answer = await askProvider(introspection_endpoint, {
      method: 'POST',
      headers: { Authorization: `Basic ${btoa(`${encodeURIComponent(id)}:${encodeURIComponent(secret)}`)}` },
      body: new URLSearchParams({ token, token_type_hint: 'access_token' }),
    });
    const claims = introspection.parse(answer);
    if (!claims.active) throw refuseCompanyToken('is not active');
    if ((claims.exp ?? Infinity) + CLOCK_TOLERANCE_SECONDS < Date.now() / 1000)
      throw refuseCompanyToken('has expired');
    if (![claims.aud].flat().includes(this.config.audience)) throw refuseCompanyToken('has the wrong "aud"');
    if ((claims.iss ?? issuer) !== issuer) throw refuseCompanyToken('has the wrong "iss"');
    return claims;
  }
}
