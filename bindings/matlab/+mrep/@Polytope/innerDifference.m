function R = innerDifference(P, Q, varargin)
% innerDifference - a set inside the Minkowski difference { x : x + Q lies in P }, without facets
%
% It errs inward, so R + Q lies in P, and it is exact if P is given by rows. It is [] only on proof
% that the exact difference is empty. With neither a point nor that proof it raises mrep:limit.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope.fromZonotope(zeros(20, 1), [eye(20), sin((1:20)' * (1:40))]);
%    R = innerDifference(P, mrep.Polytope.fromBox(-ones(20, 1), ones(20, 1)))

options = mrep.internal.parseOptions(varargin);
[P, Q] = mrep.internal.setOrPoint(P, Q);
R = mrep.internal.unlessEmpty('inner_difference', P.id, Q.id, options);
end
