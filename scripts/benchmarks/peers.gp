\\ The paper's closed forms in PARI/GP. A symbol is z^top times a polynomial in x = 1/z.
\\ They run on integer polynomials over one denominator, which is the fastest that we could make them.

[x, l, m]; \\ this sets the order of the variables

\\ Twice the Hermite round of A = [a, b, c, d], times q^2, for zeta = t/q.
hermite_round(A, t, q) = {
  my([a, b, c, d] = A, y = x^2 - 1, u = q - t, tt = t^2, tu = t*u, uu = u^2, tq = t*q, uq = u*q);
  [(b*Pol([tu, tt, tt - q^2, -tt - tq]) + a*Pol([tu, tt]) - d*(y*tu - uq) - c*tu) * (x + 1),
   (b*Pol([uu, tu, tu, tt]) + a*Pol([uu, tu]) - d*(y*uu + uq) - c*uu) \ (x - 1),
   (b*Pol([-tt, tq + tt, tq + tt, -(t + q)^2]) + a*Pol([-tt, tq + tt]) + d*(y*tt - tq) + c*tt) * y,
   b*Pol([-tu, q^2 - tt, -tt, tt + tq]) + a*Pol([-tu, uq + tu]) + d*(y*tu + tq) + c*tu];
}

at_one(A) = subst(A, x, 1);
whole_content(A) = content(apply(content, A));

hermite(A, rounds) = {
  my(D = denominator(whole_content(A)), t, g);
  A *= D;
  for(i = 1, rounds,
    t = 1 + at_one(A[2]) / (2*D - at_one(A[4]));
    A = hermite_round(A, numerator(t), denominator(t));
    D *= 2 * denominator(t)^2;
    g = gcd(D, whole_content(A)); A /= g; D /= g);
  A / D;
}

\\ Twice the vector round, times q^2: U^-1 A U(x^2) with U = I + (x - 2) P, where the projector
\\ P = V*W/q is kept in its thin factors.
vector_round(A, V, W, q) = {
  A = q*A + ((x^2 - 2) * (A*V)) * W;
  my(top = W*A);
  q*A + V * (apply(p -> p \ (x - 1), top) - top);
}

projector(M) = {
  my(V = matker(M - 1), W = matker((M - 1)~)~);
  [V, (W*V)^-1 * W];
}

vectors(A, rounds) = {
  my(D = denominator(whole_content(A)), g, q);
  A *= D;
  for(i = 1, rounds,
    my([V, W] = projector(at_one(A) / (2*D)));
    q = denominator(V); V *= q; W /= q;
    q = denominator(W);
    A = vector_round(A, V, W*q, q);
    D *= 2 * q^2;
    g = gcd(D, whole_content(A)); A /= g; D /= g);
  A / D;
}

\\ The same with numerators that are polynomials in the parameters l and m, over one denominator in m.
shared_factor(D, A) = {
  foreach(A, p, foreach(Vec(p), c, foreach(Vec(Pol(c, l)), d, if(d % D, D = gcd(D, d)))));
  D / content(D);
}

family(A, rounds) = {
  my(D = Pol(8, m), t, q, g);
  A *= 8;
  for(i = 1, rounds,
    q = 2*D - at_one(A[4]);
    t = at_one(A[2]) / q;
    q = denominator(content(Pol(t, l)));
    t = (1 + t) * q;
    g = denominator(content([t, q], 1));
    A = hermite_round(A, t*g, q*g);
    D *= 2 * (q*g)^2;
    g = shared_factor(D, A); A /= g; D /= g);
  substvec(A, [l, m], [-1/10, -1/3]) / subst(D, m, -1/3);
}

\\ Print the least time in seconds, and whether the results are the expected ones.
compare(procedure, masks, rounds, expected) = {
  my(least = oo, results);
  for(i = 1, 3,
    my(began = getwalltime());
    results = [procedure(A, rounds) | A <- masks];
    least = min(least, getwalltime() - began));
  printf("%.3f %d\n", least / 1000, results == expected);
}
