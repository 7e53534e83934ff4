function core = ofRows(A, b, varargin)
% ofRows - the mrep.Polytope of some rows, with the arguments of fromConstraints
%
% In up to three dimensions m rows have at most 2m vertices, which spare every later query a
% linear program. Above that nothing is listed.

rows = mrep.internal.parseRows(A, b, varargin);
if size(rows{1}, 2) <= 3
    core = mrep.Polytope.fromHalfspaces(A, b, varargin{:});
else
    core = nonempty(mrep.Polytope.fromConstraints(A, b, varargin{:}));
end
end
