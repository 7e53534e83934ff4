function varargout = handOver(name, varargin)
% handOver - calls CORA's function, with each mPolytope as the same set in a class that it knows
%
% That is a polytope, whose facets this lists. Where a polynomial set would convert that in
% turn, it is a polyZonotope at once.

isPolynomial = @(S) isa(S, 'polyZonotope') || isa(S, 'conPolyZono');
convert = @polytope;
if any(cellfun(isPolynomial, varargin)) && ...
        any(strcmp(name, {'plus', 'convHull', 'cartProd_', 'linComb'}))
    convert = @polyZonotope;
end
for i = find(cellfun(@(S) isa(S, 'mPolytope'), varargin))
    varargin{i} = convert(varargin{i});
end
[varargout{1:max(nargout, 1)}] = feval(name, varargin{:});
end
