-- The hashes that PostgreSQL lacks as functions from bytes to bytes.

CREATE FUNCTION rdf_md5(message bytea) RETURNS bytea IMMUTABLE PARALLEL SAFE
RETURN decode(md5(message), 'hex');

-- Rotates a 32-bit word, held in a bigint, to the left.
CREATE FUNCTION rdf_rotate(word bigint, bits integer) RETURNS bigint IMMUTABLE PARALLEL SAFE
RETURN ((word << bits) | (word >> (32 - bits))) & 4294967295;

-- One block of SHA-1, with the names of section 6.1.2 of FIPS 180-4.
CREATE FUNCTION rdf_sha1_block(h bigint[], block bytea) RETURNS bigint[] IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
DECLARE
  mask CONSTANT bigint := 4294967295;
  w bigint[];
  a bigint := h[1];
  b bigint := h[2];
  c bigint := h[3];
  d bigint := h[4];
  e bigint := h[5];
  mixed bigint;
BEGIN
  FOR t IN 0 .. 79 LOOP
    w[t] := CASE WHEN t < 16 THEN ('x' || encode(substr(block, 4 * t + 1, 4), 'hex'))::bit(32)::bigint
      ELSE rdf_rotate(w[t - 3] # w[t - 8] # w[t - 14] # w[t - 16], 1) END;
    mixed := rdf_rotate(a, 5) + e + w[t] + CASE t / 20
      WHEN 0 THEN ((b & c) | ((~b) & d)) + x'5A827999'::bigint
      WHEN 1 THEN (b # c # d) + x'6ED9EBA1'::bigint
      WHEN 2 THEN ((b & c) | (b & d) | (c & d)) + x'8F1BBCDC'::bigint
      ELSE (b # c # d) + x'CA62C1D6'::bigint
    END;
    e := d;
    d := c;
    c := rdf_rotate(b, 30);
    b := a;
    a := mixed & mask;
  END LOOP;
  RETURN ARRAY[(h[1] + a) & mask, (h[2] + b) & mask, (h[3] + c) & mask, (h[4] + d) & mask, (h[5] + e) & mask];
END $$;

CREATE FUNCTION rdf_sha1(message bytea) RETURNS bytea IMMUTABLE STRICT PARALLEL SAFE LANGUAGE plpgsql AS $$
DECLARE
  h bigint[] := ARRAY[x'67452301', x'EFCDAB89', x'98BADCFE', x'10325476', x'C3D2E1F0']::bigint[];
  size CONSTANT integer := length(message);
BEGIN
  message := message || decode('80' || repeat('00', (55 - size) & 63), 'hex') || int8send(8 * size::bigint);
  FOR start IN 1 .. length(message) BY 64 LOOP
    h := rdf_sha1_block(h, substr(message, start, 64));
  END LOOP;
  RETURN (SELECT string_agg(substr(int8send(h[i]), 5), '' ORDER BY i) FROM generate_series(1, 5) AS i);
END $$;
