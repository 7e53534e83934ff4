function res = contains(P, S, varargin)
% contains - whether the set holds each column of a matrix, or all of another set
%
% The answer is exact. For a set that is beyond deciding it raises mrep:limit.
% After the method, which is ignored, may come CORA's absolute tolerance along each axis.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    res = contains(P, [1 2; 1 2])
%    res = contains(2 * P, P)
%    res = contains(P, [1; 1.001], 'exact', 0.01)

[margin, rest] = mrep.internal.methodAndMargin(varargin);
options = mrep.internal.parseOptions(rest);
if ~isa(P, 'mrep.Polytope')
    error('mrep:type', 'the first argument must be a set');
elseif isa(S, 'mrep.Polytope')
    res = mrep_mex('is_subset', S.id, P.id, options);
elseif isa(S, 'mrep.Polyhedron')
    res = contains(mrep.Polyhedron(P), S, rest{:});
else
    res = mrep_mex('contains', P.id, mrep.internal.asDouble(S), options);
end
if margin > 0 && ~all(res)
    res = res | contains(mrep.internal.padded(P, margin), S, rest{:});
end
end
