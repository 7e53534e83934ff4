classdef mp
    % mp - stands in for the multiprecision class that CORA's interval names
end
