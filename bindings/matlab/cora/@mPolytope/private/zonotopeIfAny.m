function Z = zonotopeIfAny(core, varargin)
% zonotopeIfAny - the set as CORA's zonotope, or [] if it is none

try
    [c, G] = getZonotope(core, varargin{:});
    Z = zonotope(c, G);
catch problem
    if ~strcmp(problem.identifier, 'mrep:value')
        rethrow(problem);
    end
    Z = [];
end
end
