function R = minkDiff(P, Q, varargin)
% minkDiff - the Minkowski difference { x : x + Q lies in P }, or [] if it is empty
%
% It lists the facets of P, unless P is given by rows. innerDifference lists none.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    R = minkDiff(P, 0.25 * P)

options = mrep.internal.parseOptions(mrep.internal.withoutMethod(varargin));
[P, Q] = mrep.internal.setOrPoint(P, Q);
R = mrep.internal.unlessEmpty('minkowski_difference', P.id, Q.id, options);
end
