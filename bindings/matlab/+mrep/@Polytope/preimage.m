function R = preimage(P, M, varargin)
% preimage - the points x with M*x in P, or [] if there are none
%
% preimage(P, M, domain) keeps those in a set. The result is exact, and M may have any shape and
% rank. If M has a null space and no domain is given, it raises mrep:unbounded.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    before = preimage(P, [1 1; 0 1])
%    within = preimage(P, [1 1; 0 0], mrep.Polytope.fromBox([-1; -1], [1; 1]))

if ~isa(P, 'mrep.Polytope')
    error('mrep:type', 'the set comes first, and then the matrix');
end
M = mrep.internal.asDouble(M);
if isempty(varargin) || ischar(varargin{1}) || isstring(varargin{1})
    R = mrep.internal.unlessEmpty('preimage', P.id, M, mrep.internal.parseOptions(varargin));
elseif isa(varargin{1}, 'mrep.Polytope')
    options = mrep.internal.parseOptions(varargin(2:end));
    R = mrep.internal.unlessEmpty('preimage_in', P.id, varargin{1}.id, M, options);
else
    % An empty result is [], so that must not pass for the whole space.
    error('mrep:type', 'the domain must be an mrep.Polytope, but is a %s', class(varargin{1}));
end
end
