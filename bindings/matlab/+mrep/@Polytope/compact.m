function R = compact(P, varargin)
% compact - the same set, with no more basis vectors and usually fewer
%
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    Q = mrep.Polytope.fromBox([-1; -1], [1; 1]);
%    R = compact(Q + Q)

R = mrep.Polytope('compact', P.id, ...
    mrep.internal.parseOptions(mrep.internal.withoutMethod(varargin)));
end
